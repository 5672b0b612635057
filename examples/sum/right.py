n = int(input())
total = 0
for i in range(n):
    print(n - i)
    total += int(input())
print(total)
