bit a[12 & 10];
bit b[93 & 55];
bit c[-4 & 27];
bit d[12 | 10];
bit e[93 | 55];
bit f[-16 | 5];
