// flags: --unsafe --error-format short --no-warn 67,169,649
using System;
using System.Text;
record A { public int Clone; }
unsafe record B(int* P);
record C { bool Equals(C other) => true; }
record D { public virtual int Equals(D other) => 0; }
record E { public new string ToString() => ""; public sealed override int GetHashCode() => 0; }
record F { public virtual bool PrintMembers(StringBuilder builder) => true; }
sealed record G { protected bool PrintMembers(StringBuilder builder) => true; }
record H { protected bool PrintMembers(StringBuilder builder) => true; }
record I { I(I original) { } }
record J(J Other);
record K(int X) { public long X { get; } }
record L(int X) { public void X() { } }
record M(ref int X);
record N(Span<int> X);
record O { public override bool Equals(object other) => true; }
record P { public static bool operator ==(P a, P b) => true; public static bool operator !=(P a, P b) => false; }
record Q { protected virtual object EqualityContract => null; }
record R(int X) { int Deconstruct(out int X) => X = 0; }
record Root;
record S : Root { protected new virtual bool PrintMembers(StringBuilder builder) => true; }
record T(int T);
record struct U(int X) { public static bool Equals(U other) => true; }
record V : Root { public override bool Equals(Root other) => true; }
record W(int ToString);
