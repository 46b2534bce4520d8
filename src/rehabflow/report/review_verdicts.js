// The reviewer's verdicts: the rows of the study's review.tsv, under the changes that this browser remembers.

const keyOf = (row) => JSON.stringify(study.columns.filter((name) => name !== "verdict").map((name) => row[name]));
const savedRows = Object.fromEntries(study.saved.map((row) => [keyOf(row), row]));
let changes = {}; // a row whose verdict is null undoes a saved one
let canRemember = true;

function recall() {
  try {
    changes = JSON.parse(localStorage.getItem(study.key)) ?? changes;
  } catch {
    canRemember = false;
  }
}

function remember() {
  try {
    localStorage.setItem(study.key, JSON.stringify(changes));
  } catch {
    canRemember = false;
  }
}

// Changes that have reached the study's file are forgotten, so that later edits of that file stand.
recall();
for (const [key, row] of Object.entries(changes)) {
  if (row.verdict === (savedRows[key]?.verdict ?? null)) delete changes[key];
}
remember();

function verdictOn(row) {
  return (changes[keyOf(row)] ?? savedRows[keyOf(row)])?.verdict ?? null;
}

function setVerdict(row, verdict) {
  if (canRemember) recall(); // another tab may have added some
  changes[keyOf(row)] = { ...row, verdict };
  remember();
}

function allRows() {
  return Object.values({ ...savedRows, ...changes }).filter((row) => row.verdict !== null);
}

function asCell(text) {
  const guarded = /^['=+\-@]/.test(text) ? `'${text}` : text;
  return /["\t\n\r]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function saveFile() {
  if (canRemember) recall();
  const lines = allRows().map((row) => study.columns.map((name) => asCell(row[name])).join("\t"));
  const text = [study.columns.join("\t"), ...lines.sort()].join("\n") + "\n";
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "text/tab-separated-values" }));
  link.download = "review.tsv";
  link.click();
}
