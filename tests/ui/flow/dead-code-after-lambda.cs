// flags: --error-format short
// Dead code assigns everything, until a lambda in it ends. Only the method named Bad has an error.
#pragma warning disable CS0162
using System;

class Dead
{
    int GoodWithoutLambda() { return 0; { int n; return n; } }
    int GoodInSameBlock() { return 0; Action act = () => { }; int n; return n; }
    int GoodIfLambdaNeverEnds() { return 0; Action act = () => throw null; { int n; return n; } }
    int BadInLaterBlock() { return 0; Action act = () => { }; { int n; return n; } }
}
