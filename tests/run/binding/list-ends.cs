// An element that patterns reach from both ends of a list.
using System;

static string Name(object[][] rows) => rows switch
{
    [.., [int and > 5, ..]] => "big",
    [[.., int last]] => "last " + last,
    [[string first], ..] => "first " + first,
    [_, [.., null]] or [[null], _, ..] => "null",
    [.., [var only]] => "only " + only,
    _ => "other",
};

object[][][] inputs =
[
    [[6]], [[5]], [[1, 7]], [["a"]], [["a"], [9]], [["a"], [1]], [[1], [null]], [[null], [1]], [[1], [2]], [[1.5]], [[]], [],
];
foreach (var rows in inputs) Console.WriteLine(Name(rows));
