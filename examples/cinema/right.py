def ask_age() -> int:
    while True:
        answer = input("Age: ")
        if answer.isdigit() and 0 <= int(answer) <= 120:
            return int(answer)
        print("Please type a number from 0 to 120.")


price = 10 if 14 <= ask_age() < 65 else 6
if input("Weekend (true/false): ") == "true":
    price += 2
print(f"That makes {price} euros.")
