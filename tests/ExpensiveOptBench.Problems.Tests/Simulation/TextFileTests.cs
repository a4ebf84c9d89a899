using System.Text;
using ExpensiveOptBench.Simulation;

namespace ExpensiveOptBench.Problems.Tests;

public sealed class TextFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16LE")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32LE")]
    [InlineData("utf-32BE")]
    public void Unicode_is_read_with_or_without_a_mark_and_with_any_line_ending(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var bytes = encoding.GetBytes("Köln,中\r\n1,2\r3,4\n");

        Assert.Equal("Köln,中\n1,2\n3,4\n", Read(bytes));
        Assert.Equal("Köln,中\n1,2\n3,4\n", Read([.. encoding.Preamble, .. bytes]));
    }

    [Fact]
    public void Bytes_that_are_not_utf8_are_read_as_windows_1252() => Assert.Equal("Kö€", Read([0x4B, 0xF6, 0x80]));

    [Theory]
    [InlineData(new byte[] { 0x50, 0x4B, 3, 4, 20, 0, 6, 1 }, "workbook")]
    [InlineData(new byte[] { 0x1F, 0x8B, 8, 0, 0, 0, 0, 0 }, "gzip")]
    [InlineData(new byte[] { 0xFF, 0xFE, 0x41, 0, 0x42 }, "damaged")]
    [InlineData(new byte[] { 0, 0, 0, 0 }, "binary")]
    public void A_file_that_is_not_text_is_named_for_what_it_is(byte[] bytes, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(bytes)).Message);

    [Fact]
    public void The_size_limit_is_exact()
    {
        var path = scratch.Write("five.txt", "12345");

        Assert.Equal("12345", TextFile.Read(path, 5));
        Assert.Contains("limit of 4 bytes", Assert.Throws<InputException>(() => TextFile.Read(path, 4)).Message);
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_told_apart()
    {
        Assert.Contains("not found", Assert.Throws<InputException>(() => TextFile.Read(scratch.PathTo("none"), 9)).Message);
        Assert.Contains("is a folder", Assert.Throws<InputException>(() => TextFile.Read(scratch.Folder, 9)).Message);
    }

    private string Read(byte[] bytes)
    {
        File.WriteAllBytes(scratch.PathTo("file"), bytes);
        return TextFile.Read(scratch.PathTo("file"), 1000);
    }
}
