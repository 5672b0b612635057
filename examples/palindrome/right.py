def is_palindrome(phrase: str) -> bool:
    letters = [c for c in phrase.lower() if c.isalpha()]
    return letters == letters[::-1]


print("yes" if is_palindrome(input("Phrase? ")) else "no")
