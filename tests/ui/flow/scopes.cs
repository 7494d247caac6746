// flags: --error-format short --no-warn 168,219
class Scopes
{
    public int size;

    void Repeated() { int a; int a; }
    void Nested() { { int a; } int a; }
    void Siblings() { { int a; } { int a; } }
    void TooEarly() { a = 1; int a; }
    void HidesField() { size = 1; int size; }
    void Outside() { { int a = 1; } a++; }
    void NoInitializer() { var a; }
    void Several() { var a = 1, b = 2; }
    void ArrayInitializer() { var a = { 1 }; }
    void Null() { var a = null; }
    void Itself() { var a = a + 1; }
    void Constant() { const var a = 1; }
}
