import Data.List (nub, sort)

main :: IO ()
main = interact $ \input ->
  let scores = map read (tail (words input)) :: [Int]
   in case reverse (sort (nub scores)) of
        _ : second : _ -> show second ++ "\n"
        _ -> "none\n"
