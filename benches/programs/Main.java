import java.util.Scanner;

public class Main {
    public static void main(String[] args) {
        Scanner in = new Scanner(System.in);
        int sum = 0;
        System.out.print("Count: ");
        for (int count = in.nextInt(); count > 0; count--) {
            System.out.print("Value: ");
            sum += in.nextInt();
        }
        System.out.println("Sum: " + sum);
    }
}
