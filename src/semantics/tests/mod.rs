mod matching;
mod naive;
mod state;
mod theorem;
