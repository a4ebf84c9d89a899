using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace ExpensiveOptBench.Reports.Tests;

/// <summary>One Chromium for a class of tests, started by the first that needs it.</summary>
public sealed class Browser : IAsyncDisposable
{
    // Only a guard against hanging: a busy machine must not fail a test.
    private const float PatienceMilliseconds = 180_000;

    private IPlaywright? playwright;
    private IBrowser? chromium;

    /// <summary>Saves a study's report and opens it. Errors, dialogues and other requests become complaints.</summary>
    internal async Task<(IPage Page, ConcurrentQueue<string> Complaints)> Open(StoredStudy study, int width = 1280)
    {
        var program = Prerequisite.Program("chromium");
        playwright ??= await Playwright.CreateAsync();
        chromium ??= await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = program, Args = ["--disable-gpu"], Timeout = PatienceMilliseconds });
        foreach (var earlier in chromium.Contexts.ToList())
        {
            await earlier.CloseAsync();
        }

        study.Report().Save();
        var address = new Uri(Path.Combine(study.Folder, "report.html")).AbsoluteUri;
        var page = await chromium.NewPageAsync(new() { Offline = true, ViewportSize = new() { Width = width, Height = 900 } });
        page.SetDefaultTimeout(PatienceMilliseconds);
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        var complaints = new ConcurrentQueue<string>();
        page.PageError += (_, error) => complaints.Enqueue(error);
        page.Dialog += (_, dialogue) => complaints.Enqueue(dialogue.Message);
        page.Console += (_, message) => ComplainIf(message.Type is "error" or "warning", message.Text);
        page.Request += (_, request) =>
            ComplainIf(request.Url != address && !request.Url.StartsWith("blob:", StringComparison.Ordinal), request.Url);
        await page.GotoAsync(address);
        return (page, complaints);

        void ComplainIf(bool wrong, string complaint)
        {
            if (wrong)
            {
                complaints.Enqueue(complaint);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (chromium?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }
}
