use std::io::{self, Write};

fn ask(prompt: &str) -> String {
    print!("{prompt}");
    io::stdout().flush().unwrap();
    let mut line = String::new();
    io::stdin().read_line(&mut line).unwrap();
    line.trim().to_string()
}

fn ask_amount(most: i32) -> i32 {
    loop {
        let amount = ask("Amount: ").parse().unwrap();
        if (0..=most).contains(&amount) {
            return amount;
        }
        println!("Not possible");
    }
}

fn main() {
    let mut balance = 0;
    let mut amounts = Vec::new();
    loop {
        let (sign, amount) = match ask("> ").as_str() {
            "put" => (1, ask_amount(500)),
            "take" => (-1, ask_amount(balance.min(500))),
            _ => break,
        };
        balance += sign * amount;
        amounts.push(amount.to_string());
        println!("Balance: {balance}");
    }
    println!("Amounts: {}", amounts.join(" "));
}
