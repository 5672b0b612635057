#include <stdio.h>

int main(void) {
    int came, left;
    scanf("%d %d", &came, &left);
    int stay = left - came;
    printf("Parked for %d:%02d\n", stay / 60, stay % 60);
    if (stay <= 30) {
        puts("Free");
    } else {
        int hours = (stay - 30 + 59) / 60;
        printf("Pay %d\n", 2 * hours < 15 ? 2 * hours : 15);
    }
    return 0;
}
