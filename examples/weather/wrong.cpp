#include <iomanip>
#include <iostream>

int main() {
    double degrees, total = 0, highest = 0;
    int count = 0;
    while (std::cin >> degrees) {
        if (degrees > highest) highest = degrees;
        total += degrees;
        count++;
    }
    if (count == 0) {
        std::cout << "No readings\n";
        return 0;
    }
    std::cout << "Highest: " << highest << "\n";
    std::cout << "Mean: " << std::fixed << std::setprecision(1) << total / count << "\n";
}
