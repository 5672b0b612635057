count = int(input("Count: "))
print("Sum:", sum(int(input("Value: ")) for _ in range(count)))
