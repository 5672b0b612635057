//! A real client.

use std::process::Command;

use crate::support::{Folder, Run, has_tool};

const SESSION: &str = r#"
local id = vim.lsp.start_client({ name = "iospec", cmd = { os.getenv("IOSPEC"), "lsp" } })
vim.lsp.buf_attach_client(0, id)
local function wait(is_done) assert(vim.wait(120000, is_done, 20)) end
local function text(buffer) return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n") end

wait(function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
io.stdout:write(found.lnum, ":", found.col, " ", found.code, "\n")
vim.api.nvim_buf_set_text(0, found.lnum, found.col, found.lnum, found.end_col, { "count" })
wait(function() return #vim.diagnostic.get(0) == 0 end)

vim.api.nvim_win_set_cursor(0, { 2, found.col })
vim.lsp.buf.rename("n")
wait(function() return not text(0):find("count") end)
vim.cmd("silent write")

vim.api.nvim_win_set_cursor(0, { 2, 0 })
local answers = vim.lsp.buf_request_sync(0, "textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16"), 120000)
io.stdout:write(answers[id].result.contents.value)
vim.cmd("qa!")
"#;

#[test]
fn neovim_shows_diagnostics_and_hover_and_renames() {
    if !has_tool("nvim") {
        return;
    }
    let spec = "read count : 4..4\r\nwrite \"😀 {cuont} {len(count_A)}\"\r\n";
    let folder = Folder::new()
        .with("task.ios", spec)
        .with("session.lua", SESSION);
    let mut editor = Command::new("nvim");
    editor.args([
        "--headless",
        "--clean",
        "-n",
        "task.ios",
        "-c",
        "luafile session.lua",
        "-c",
        "cquit",
    ]);
    editor.current_dir(folder.path()).env("HOME", folder.path());
    editor.env("IOSPEC", env!("CARGO_BIN_EXE_iospec"));
    let run = Run::of(editor, "").expect_status(0);
    assert_eq!(
        run.stdout,
        "1:13 unknown-name\n**Reached** with the input `4`:\n\n```text\n«4»\n😀 4 1  ◀\n```"
    );
    assert_eq!(
        folder.read("task.ios"),
        "read n : 4..4\r\nwrite \"😀 {n} {len(n_A)}\"\r\n"
    );
}
