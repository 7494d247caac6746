// flags: dump tokens -d A
#if A && !B
@class = 0x1F >> $"a{b:c}";
#else
not "closed
#endif
