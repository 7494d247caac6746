// flags: dump syntax
F(G<A, B>(7));
F(G < A, B > 7);
_ = (A)b + (a) - b;
_ = a ? [b] : c?[d];
_ = a ? () => b : c;
_ = a is T ? b : c >> 1;
A<B> c; a * b; T? d;
(int x, var (y, _)) = e;
_ = a is not (> 1 and < 2) or T { P.Q: [_, ..] } f;
_ = from a in b where (a) select $"{a,2:x}{{";
