const lines = require("readline").createInterface({ input: process.stdin });
/** @type {string[]} */
const names = [];

lines.on("line", (name) => {
  if (name !== "") {
    names.push(name);
    return;
  }
  const guests = [...new Set(names)].sort();
  guests.forEach((guest, i) => console.log(`${i + 1}. ${guest}`));
  console.log(`Seats: ${names.length}`);
  process.exit(0);
});
