VALUE 5
1 2 2
2 3
3 "a b" # remark
