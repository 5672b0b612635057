SECRET = 37

guesses = 0
while True:
    guess = int(input("Your guess: "))
    if not 1 <= guess <= 100:
        print("Stay between 1 and 100.")
        continue
    guesses += 1
    if guess == SECRET:
        break
    print("Too low!" if guess < SECRET else "Too high!")
print(f"Guesses needed: {guesses}")
