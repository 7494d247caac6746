using System;
using System.Collections.Immutable;
using static Library.Prelude;
namespace Library {
    class Seq { }
    static class Prelude {
        public static string Seq(int n) => "made " + n;
        public static int Sum(this (int, int) pair) => pair.Item1 + pair.Item2;
    }
    static class Program {
        static void Main() {
            ImmutableArray<(int Sum, int Other)> pairs = [(1, 2)];
            Console.WriteLine(Seq(pairs[0].Sum()));
        }
    }
}
