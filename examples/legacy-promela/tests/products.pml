byte a[6 * 7];
byte b[12 * 0];
byte c[-3 * 15];
byte d[-4 * -11];
