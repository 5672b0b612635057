#include <stdio.h>

int main(void) {
    int count, value, sum = 0;
    printf("Count: ");
    scanf("%d", &count);
    while (count-- > 0) {
        printf("Value: ");
        scanf("%d", &value);
        sum += value;
    }
    printf("Sum: %d\n", sum);
    return 0;
}
