mod matching;
mod naive;
mod theorem;
