init {
	x = a + b;
	x = a - 1;
	x = 2 * b;
	x = a / b;
	x = a % 3;
	x = -a
}
