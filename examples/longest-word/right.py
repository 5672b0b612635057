longest = max(reversed(input().split()), key=len)
print(longest[0].upper() + longest[1:])
