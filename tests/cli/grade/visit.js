// Uses the report in the frame as an instructor would, and writes down what it shows.

window.addEventListener("load", () => {
  const frame = window.frames[0];
  const page = frame.document;
  const all = (selector) => [...page.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((node) => node.textContent);
  const names = () => texts("tbody tr:not([hidden]) th").join(", ");
  const type = (selector, value) => {
    page.querySelector(selector).value = value;
    page.querySelector(selector).dispatchEvent(new frame.Event("input", { bubbles: true }));
  };

  const seen = [
    `title: ${page.title}`,
    `elements made by students: ${all("#made, img").length}`,
    `transcript: ${texts("#s0 .actual .screen div")[1]}`,
    `bars: ${texts(".bars .count").join(" ")}`,
    `shared: ${texts(".mistake .members").join(" | ")}`,
    `at first: ${names()}`,
  ];
  all("thead button")[1].click();
  seen.push(`by score: ${names()}`);
  all("thead button")[1].click();
  seen.push(`by score again: ${names()}`);
  type("#verdict", "fail");
  seen.push(`failed: ${names()}`);
  type("#search", "zoe");
  seen.push(`zoe: ${names()}`);
  all(".members a")[0].click();
  // The browser's own event would come after the page has been dumped.
  frame.dispatchEvent(new frame.Event("hashchange"));
  seen.push(`after a link: ${names()}`, `open: ${texts("tr:has(details[open]) th").join(", ")}`);
  document.body.appendChild(document.createElement("pre")).textContent = seen.join("\n");
});
