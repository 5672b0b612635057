#include <stdio.h>

int main(void) {
    long long n;
    scanf("%lld", &n);
    if (n < 0 || n > 20) {
        puts("That is out of range.");
        return 1;
    }
    int result = 1;
    for (int i = 2; i <= n; i++) result *= i;
    printf("%lld! = %d\n", n, result);
    return 0;
}
