namespace ExpensiveOptBench.EndToEnd.Tests;

[Long]
public sealed class PythonResultsTests : IDisposable
{
    private readonly ResidentStudy study = new();

    public PythonResultsTests() => Entrant.RequireDebianPackage("pandas");

    public void Dispose() => study.Dispose();

    [Fact]
    public void Variables_and_outputs_have_columns_that_hold_what_the_model_saw()
    {
        var command = study.Model(
            """
            if x > 0.8: return None
            seen = point["cutoff"] if point["rule"] == "triage" and point["lanes"] != 4 else -1
            outputs = {"x": 2 * x, "spent": point["lanes"], "letters": len(point["rule"]), "seen": seen}
            return {"objective": x + point["cost"], "outputs": outputs}
            """,
            """
            outputs=["x", "spent", "letters", "seen"], variables=[{"name": "x", "min": 0, "max": 1},
                {"name": "cost", "type": "integer", "min": 10, "max": 50, "step": 10},
                {"name": "lanes", "type": "categorical", "choices": [8, 2, 4]},
                {"name": "rule", "type": "categorical", "choices": ["fifo", "triage"]},
                {"name": "cutoff", "type": "ordinal", "choices": [1, 3, 9], "when": {"rule": ["triage"], "lanes": [2, 8]}}]
            """);
        var file = ResidentStudy.Text(command, keys: """ "repeats": 2, "budget": 30, """)
            .Replace("\"problems\": [", "\"problems\": [\"branin\", ");
        Eob.RunStudy(study.Scratch, file, "out", "--in-process", "--workers", "2").Expect(0);

        Script.Run(study.Scratch, """
            import eob
            results = eob.load_results("out")
            rows = results.evaluations
            mine, branin = rows[rows.problem == "external"], rows[rows.problem == "branin"]
            good, failed = mine[mine.status == "ok"], mine[mine.status != "ok"]
            assert (len(mine), len(branin), set(rows.repeat), set(rows.optimiser)) == (60, 60, {0, 1}, {"random"})
            assert (good.objective == good.x + good["variable.cost"]).all() and (rows.cost == 1).all()
            assert (good["output.x"] == 2 * good.x).all() and (good["output.spent"] == good.lanes).all()
            assert (good.letters == good.rule.map(len)).all() and set(good.lanes) == {2, 4, 8}
            assert (good.cutoff.fillna(-1) == good.seen).all() and 0 < good.cutoff.count() < len(good)
            assert len(failed) and (failed.x > 0.8).all() and failed.letters.isna().all()
            assert mine.x1.isna().all() and branin.rule.isna().all() and branin.x1.between(-5, 10).all()
            assert (str(rows.lanes.dtype), str(rows.cost.dtype)) == ("Int64", "float64")

            one = eob.load_results("out", problem="external")
            plans = one.recommendations
            assert "x1" not in plans and len(one.runs) == 2 and str(one.evaluations["variable.cost"].dtype) == "int64"
            assert (plans.value - plans.x - plans["variable.cost"]).abs().max() < 1e-9 and (plans.letters_se == 0).all()

            for arguments, words in [(["."], "no manifest.json"), (["out", "mine"], "It has branin, external")]:
                try:
                    raise AssertionError(eob.load_results(*arguments))
                except eob.InputError as error:
                    assert words in str(error), error
            """).Expect(0);
    }

    [Fact]
    public void A_folder_of_the_first_release_loads()
    {
        var folder = Repository.PathTo("tests/ExpensiveOptBench.EndToEnd.Tests/Fixtures/format-1/finished");

        var count = Script.Run(study.Scratch, $"""
            import eob
            print(len(eob.load_results(r"{folder}").evaluations))
            """).Expect(0).Output;

        Assert.Equal(Tables.Query(folder, "select count(*) from evaluations"), [count.Trim()]);
    }
}
