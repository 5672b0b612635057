//! `iospec lsp`. A `¦` in a text is the cursor.

mod client;
mod neovim;

use serde_json::{Value, json};

use self::client::{Client, URI};

fn column(items: &Value, field: &str) -> Vec<String> {
    let items = items.as_array().unwrap().iter();
    items
        .map(|item| item[field].as_str().unwrap().to_string())
        .collect()
}

#[test]
fn diagnostics_follow_the_text_in_utf_16_and_crlf() {
    let mut client = Client::start();
    let found = client.set_text("let a = 1\r\nwrite \"😀é {cuont}\"\r\nif {\r\n}\r\nlet a = 2\r\n");
    assert_eq!(
        column(&found, "code"),
        ["unknown-name", "syntax", "duplicate-name"]
    );
    assert_eq!(
        found[0]["range"]["start"],
        json!({ "line": 1, "character": 12 })
    );
    let related = json!([found[2]["relatedInformation"][0]["location"]]);
    assert!(client.marked(&related).starts_with("let ■ = 1"));

    assert_eq!(client.set_text("read n : 0..9\nwrite 1 // n"), json!([]));
    assert_eq!(
        column(&client.later_diagnostics(), "code"),
        ["undefined-value"]
    );
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": URI } }),
    );
    assert_eq!(client.later_diagnostics(), json!([]));
}

#[test]
fn a_uri_comes_back_just_as_it_was_spelt() {
    for uri in [
        "file:///course/[2025]/a^b|c.ios",
        "file:///Übungen/課題 1.ios",
        "file:///c%3a/%C3%9Cb/../100%.ios",
        "untitled:Untitled-1",
    ] {
        let mut client = Client::start();
        client.uri = uri;
        // A request comes first, since it is answered even if the document was ignored.
        let document = json!({ "uri": uri, "languageId": "iospec", "version": 0, "text": "" });
        client.notify("textDocument/didOpen", json!({ "textDocument": document }));
        let tokens = client.ask(
            "textDocument/semanticTokens/full",
            json!({ "textDocument": { "uri": uri } }),
        );
        assert!(tokens["error"].is_null(), "{tokens}");

        let found = client.set_text("let a = 1\nlet a = 2\nwrite a");
        assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], uri);
        let actions = client.at("codeAction", "read count : int\nwrite cu¦ont");
        assert!(
            client
                .edited(&actions[0]["edit"]["changes"][uri])
                .ends_with("write count")
        );

        let text = "read count : int\nwrite co¦unt";
        assert_eq!(column(&client.at("definition", text), "uri"), [uri]);
        assert_eq!(column(&client.at("references", text), "uri"), [uri, uri]);
        assert!(client.at("hover", text)["contents"].is_object());
        let mut params = client.point(text);
        params["newName"] = "n".into();
        let renamed = client.ask("textDocument/rename", params);
        assert_eq!(
            client.edited(&renamed["result"]["changes"][uri]),
            "read n : int\nwrite n"
        );
    }
}

#[test]
fn quick_fixes() {
    let mut client = Client::start();
    let cases = [
        (
            "read count : int\nwrite \"😀{cu¦ont}\"",
            "Replace `cuont` with `count`",
            "write \"😀{count}\"",
        ),
        (
            "read x : int\nwrite sum(¦x)",
            "Replace `x` with `x_A`",
            "write sum(x_A)",
        ),
        (
            "read x : int\nif x ¦= 1 { stop }",
            "Replace `=` with `==`",
            "if x == 1",
        ),
        (
            "allow len\r\nwrite ab¦s(1)",
            "Add `abs` to `allow`",
            "allow len, abs\r\n",
        ),
    ];
    for (text, title, result) in cases {
        let actions = client.at("codeAction", text);
        assert_eq!(column(&actions, "title"), [title]);
        assert!(
            client
                .edited(&actions[0]["edit"]["changes"][URI])
                .contains(result),
            "{actions}"
        );
    }
}

#[test]
fn hover() {
    let text = "option ¦case = ignore
fn half(n: int) = ¦n / 2
let secret = 73
repeat {
    read guess : 1..100 prompt \"Guess: \" else ¦retry { write \"```\" }
    ¦if guess == ¦secret { ¦write ... \"right\" } ¦else { write? ¦half(¦len(guess_¦A)) ¦* 2 }
} ¦until ¦guess == secret
if secret < 0 { ¦write 0 }
";
    let mut client = Client::start();
    let parts: Vec<_> = text.split('¦').collect();
    let hovers = (1..parts.len()).map(|at| {
        let hover = client.at(
            "hover",
            &format!("{}¦{}", parts[..at].concat(), parts[at..].concat()),
        );
        let word = parts[at].split([' ', '(', ')']).next().unwrap();
        format!(
            "── {word}\n{}\n",
            hover["contents"]["value"].as_str().unwrap()
        )
    });
    insta::assert_snapshot!(hovers.collect::<Vec<_>>().concat());
    assert!(
        client.at("hover", "read x : int\nwrite (\nwrite x_¦A")["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("x_A: [int]")
    );
}

#[test]
fn completion() {
    let mut client = Client::start();
    let mut words = |text: &str| column(&client.at("completion", text), "label").join(" ");
    let head = "allow len, sum\nread x : int\nif x > 0 { let gone = 1 }\nlet k = 2\n";
    for (line, expected) in [
        ("write s¦", "k x x_A x_C len sum true false not"),
        ("write \"a {le¦", "k x x_A x_C len sum true false not"),
        (
            "write sum([1 for v in x_A if ¦",
            "k x x_A x_C v len sum true false not",
        ),
        ("fn f(p: int) = 1 + ¦", "k p len sum true false not"),
        ("write \"a¦\"", ""),
        ("# a ¦", ""),
        ("option spaces = ¦", "trim collapse exact"),
        ("read y : int\n  else ¦", "retry abort"),
    ] {
        assert_eq!(words(&format!("{head}{line}")), expected, "{line}");
    }
    assert!(words("read y : ¦").starts_with("int nat real"));
    assert!(words("loop {\n  wr¦\n}").starts_with("read write"));
    assert!(words("allow len, ¦").contains("sqrt") && words("write ¦").contains("sqrt"));
}

#[test]
fn signature_help() {
    let mut client = Client::start();
    let help = client.at("signatureHelp", "write len(split(lower(\"a,b\"), [1, ¦");
    assert_eq!([&help["activeSignature"], &help["activeParameter"]], [1, 1]);
    assert_eq!(
        help["signatures"][1]["label"],
        "split(s: text, sep: text) -> [text]"
    );
    let help = client.at("signatureHelp", "fn ö(ä: int, b: [text]) = ä\nwrite ö(¦)");
    assert_eq!(
        help["signatures"][0]["label"],
        "ö(ä: int, b: [text]) -> int"
    );
    assert_eq!(
        help["signatures"][0]["parameters"][1]["label"],
        json!([10, 19])
    );
    assert_eq!(client.at("signatureHelp", "write abs(1)¦"), Value::Null);
}

#[test]
fn names_are_followed_across_accessors_and_into_holes() {
    let mut client = Client::start();
    let text = "fn f(x: int) = x\r\nread x : int where x > 0  # x\r\nwrite \"😀 x {x_C} {sum(x_¦A) + len(merged(x))}\"\r\nlet k = 1\r\n";
    let all = "fn f(x: int) = x\r\nread ■ : int where ■ > 0  # x\r\nwrite \"😀 x {■_C} {sum(■_A) + len(merged(■))}\"\r\nlet k = 1\r\n";
    let references = client.at("references", text);
    assert_eq!(client.marked(&references), all);
    assert_eq!(client.at("definition", text), json!([references[0]]));

    let mut rename = |text: &str, name: &str| {
        let mut params = client.point(text);
        params["newName"] = name.into();
        let answer = client.ask("textDocument/rename", params);
        match answer["error"]["message"].as_str() {
            Some(refusal) => refusal.to_string(),
            None => client.edited(&answer["result"]["changes"][URI]),
        }
    };
    assert_eq!(rename(text, "größe"), all.replace('■', "größe"));
    assert_eq!(rename(text, "y_A"), all.replace('■', "y"));
    assert_eq!(rename(text, "k"), "`k` already means something else here");
    assert_eq!(rename(text, "loop"), "`loop` is reserved");
    assert_eq!(rename(text, "a b"), "`a b` is not a name");
    assert_eq!(
        rename("let ¦a = 1\nwrite [a + b for b in [2]][0]", "b"),
        "`b` already means something else here"
    );
    assert!(rename("let ¦a = 1\nwrite (a", "b").contains("syntax errors"));
}

#[test]
fn formatting_and_semantic_tokens() {
    let mut client = Client::start();
    let edits = client.at("formatting", "¦read x:int\r\nwrite\"😀{x+1}\"");
    assert_eq!(
        client.edited(&edits),
        "read x : int\r\nwrite \"😀{x + 1}\"\r\n"
    );
    assert_eq!(client.at("formatting", "¦write  ("), Value::Null);

    let tokens = client.at(
        "semanticTokens/full",
        "¦read x : int # é\nwrite \"😀{len(x_A)}\"",
    );
    let data: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
    let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let shown = data.chunks(5).map(|it| {
        format!(
            "{},{},{} {}",
            it[0],
            it[1],
            it[2],
            types[it[3]].as_str().unwrap()
        )
    });
    assert_eq!(
        shown.collect::<Vec<_>>().join("; "),
        "0,0,4 keyword; 0,5,1 variable; 0,4,3 type; 0,4,3 comment; 1,0,5 keyword; 0,6,1 string; 0,1,2 string; \
         0,2,1 operator; 0,1,3 function; 0,4,3 variable; 0,4,1 operator; 0,1,1 string"
    );
}

#[test]
fn malformed_messages_and_odd_documents_are_survived() {
    let mut client = Client::start();
    for (body, code) in [
        ("{nope", -32700),
        ("", -32700),
        ("[]", -32600),
        (r#"{"id": "a", "method": 5}"#, -32600),
    ] {
        client.send(body);
        assert_eq!(
            client.wait_for(|message| message["error"].is_object())["error"]["code"],
            code,
            "{body}"
        );
    }
    client.send_bytes(
        b"junk\xff\r\n\r\nContent-Length: 99999999999999\r\n\r\nContent-Length: x\r\n\r\n{}",
    );
    client.notify("textDocument/didOpen", json!({ "textDocument": 1 }));
    assert_eq!(client.ask("no/such", Value::Null)["error"]["code"], -32601);
    assert_eq!(
        client.ask("textDocument/hover", json!(3))["error"]["code"],
        -32602
    );

    for text in [
        "(".repeat(100_000),
        "#".repeat(2 << 20),
        format!("write 1{}", " + 1".repeat(5000)),
    ] {
        assert_eq!(column(&client.set_text(&text), "code"), ["limit"]);
    }
    let mut params = client.point("¦\0\u{feff}\r\"{");
    params["position"] = json!({ "line": u32::MAX, "character": u32::MAX });
    assert!(client.ask("textDocument/completion", params)["error"].is_null());
    assert_eq!(client.ask("shutdown", Value::Null)["result"], Value::Null);
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::start().exit(), Some(1));
}

#[test]
fn typing_goes_on_while_a_hover_waits_for_a_slow_search() {
    let mut client = Client::start();
    let slow = "read n : 1..9\n¦write len([0 for a in 1..20000 for b in 1..20000 if a == -b * n])";
    let params = client.point(slow);
    let hover = client.request("textDocument/hover", params);
    assert!(
        client.at(
            "references",
            &slow.replace('¦', "").replace("read n", "read ¦n")
        )[1]
        .is_object()
    );
    assert_eq!(
        column(&client.set_text("write m"), "code"),
        ["unknown-name"]
    );
    let answer = client.wait_for(|message| message["id"] == hover);
    assert!(
        answer["result"].to_string().contains("Still searching"),
        "{answer}"
    );
    assert!(client.unread.is_empty(), "{:?}", client.unread);
}
