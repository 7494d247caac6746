//! The programs that `cargo xtask bench` times when it is given none.

use super::Purpose;

/// A file name, and what makes its text.
pub(super) type Program = (&'static str, fn() -> String, Purpose);

/// The largest comes last and is made only then, since a child's peak memory is never less than this process's.
pub(super) const PROGRAMS: [Program; 7] = [
    ("hello.cs", || HELLO.to_owned(), Purpose::Comparison),
    ("lines-10k.cs", || classes(10_000), Purpose::Comparison),
    ("locals-5000.cs", || locals_and_branches(5000), Purpose::Growth),
    ("gotos-5000.cs", || goto_ladder(5000), Purpose::Growth),
    ("lambdas-8.cs", || nested_lambdas(8), Purpose::Growth),
    ("lines-100k.cs", || classes(100_000), Purpose::Growth),
    ("lines-1m.cs", || classes(1_000_000), Purpose::Growth),
];

const HELLO: &str = "class Hello { static void Main() { System.Console.WriteLine(\"Hello, world\"); } }";

const CLASS: &str = r##"
public class Ledger@
{
    readonly List<KeyValuePair<string, int>> entries = new List<KeyValuePair<string, int>>();

    public int Limit { get; set; }

    public bool TryAdd(string text, out int amount)
    {
        var parts = text.Split('=');
        if (parts.Length != 2 || !int.TryParse(parts[1], out amount))
        {
            amount = 0;
            return false;
        }
        entries.Add(new KeyValuePair<string, int>(parts[0].Trim(), Math.Min(amount, Limit)));
        return true;
    }

    public string Describe(int least)
    {
        long total = @;
        foreach (var entry in entries.Where(it => it.Value >= least).OrderBy(it => it.Key))
        {
            switch (entry.Key)
            {
                case "fee": total -= entry.Value; break;
                default: total += entry.Value * 2L; break;
            }
        }
        return "#" + entries.Count + ": " + total;
    }
}
"##;

fn classes(lines: usize) -> String {
    let classes = (0..lines / CLASS.lines().count()).map(|index| CLASS.replace('@', &index.to_string()));
    ["using System;\nusing System.Collections.Generic;\nusing System.Linq;\n".to_owned()]
        .into_iter()
        .chain(classes)
        .collect()
}

fn method(lines: impl Iterator<Item = String>) -> String {
    let body = lines.collect::<Vec<_>>().join("\n");
    format!("public class Flow {{ public static int Run(int k) {{\nint sum;\n{body}\nreturn sum; }} }}\n")
}

fn locals_and_branches(count: usize) -> String {
    let branches = (0..count).map(|n| format!("int v{n}; if (k > {n}) v{n} = k; else v{n} = {n}; sum += v{n};"));
    method(["sum = 0;".to_owned()].into_iter().chain(branches))
}

/// Each jump goes backwards, against the order in which a solver would like to visit blocks.
fn goto_ladder(count: usize) -> String {
    let rungs = (1..=count).map(|n| format!("s{n}: if (k == {n}) goto done; goto s{};", n - 1));
    let first = format!("sum = k; goto s{count};\ns0: sum++; goto done;");
    method([first].into_iter().chain(rungs).chain(["done:".to_owned()]))
}

/// Overloads that differ in what the lambda takes, and those of `Sum`, which differ in what it returns.
fn nested_lambdas(depth: usize) -> String {
    let overloads = ["int", "double", "string", "object"].map(|ty| format!("static int F(Func<{ty}, int> f) => 1;"));
    let by_parameter = (0..depth).fold("0".to_owned(), |inner, n| format!("F(x{n} => {inner} + x{n}.Length)"));
    let every_parameter = (0..depth).map(|n| format!("x{n}")).collect::<Vec<_>>().join(" + ");
    let by_result = (0..depth).fold(every_parameter, |inner, n| format!("values.Sum(x{n} => {inner})"));
    let run = format!("public static int Run(int[] values) => {by_parameter} + {by_result};");
    format!("using System; using System.Linq;\npublic class Nested {{\n{}\n{run}\n}}\n", overloads.join("\n"))
}
