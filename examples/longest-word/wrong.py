longest = max(reversed(input().split()))
print(longest[0].upper() + longest[1:])
