int a[3 + 4];
int b[20 + 17];
int c[9 - 2];
int d[14 - 31];
int e[-8];
int f[-(5 - 26)];
int g[-9 + 35];
int h[-6 - -11];
