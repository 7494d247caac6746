// flags: --error-format human
var naïve = args.Length > 0;
int count;
if (naïve) count = 1;
return count;
