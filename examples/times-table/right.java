import java.util.Scanner;

class TimesTable {
    public static void main(String[] args) {
        System.out.print("Size: ");
        int n = new Scanner(System.in).nextInt();
        for (int row = 1; row <= n; row++) {
            for (int column = 1; column <= n; column++) {
                System.out.printf("%4d", row * column);
            }
            System.out.println();
        }
        System.out.println("-".repeat(4 * n));
    }
}
