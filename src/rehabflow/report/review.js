// Where the reviewer is, what is shown there, and what each key does.

const ONSET_STEP_MS = 0.25;
const byId = (id) => document.getElementById(id);
const at = { person: 0, view: 0, item: 0, channel: 0 };
let views = [];
let sweepPlot = null;

const person = () => study.people[at.person];
const view = () => views[at.view];
const item = () => view()?.items[at.item];
const isEeg = () => view()?.type === "eeg";
const within = (index, list) => Math.max(0, Math.min(index, list.length - 1));

function rowFor(kind, { file, recording, item, mark }) {
  return { participant_id: person(), file, kind, item, mark, recording };
}

const itemRow = (own = item()) => rowFor(isEeg() ? "trial" : "sweep", own);
const statusRows = () => [rowFor("status", view().items[0])];
const channelRows = (index = at.channel) =>
  view().files.map((file) => rowFor("channel", { ...file, item: view().channels[index].name, mark: "all" }));

function onset() {
  const own = verdictOn(rowFor("onset", item()));
  return own === "none" ? null : own === null ? item().onset : Number(own);
}

function loadPerson(index) {
  Object.assign(at, { person: within(index, study.people), view: 0, item: 0, channel: 0 });
  views = [];
  const script = document.createElement("script");
  script.src = `participants/${encodeURIComponent(person())}.js`;
  script.onload = () => script.remove();
  script.onerror = () => say("This participant's data is missing. Make the target review again.");
  document.head.append(script);
  show();
}

// Each participant's script calls this.
function showParticipant(name, loaded) {
  if (name !== person()) return;
  views = loaded;
  show();
}

function say(text) {
  Object.assign(byId("message"), { textContent: text, hidden: !text });
}

function fill(id, labels, chosen) {
  byId(id).replaceChildren(...labels.map((label, index) => new Option(label, index, false, index === chosen)));
}

function show() {
  const named = byId("unblind").checked;
  fill("person", study.people.map((name, index) => (named ? name : `Participant ${index + 1}`)), at.person);
  const title = (own, index) => [`${own.type.toUpperCase()} ${index + 1}`, own.side, named && own.session].filter(Boolean).join(", ");
  fill("view", views.map(title), at.view);
  byId("progress").textContent = `Verdicts: ${allRows().length}`;
  const problems = view()?.problems.map((text) => (named ? text : "A file here is not used; show names to see why.")) ?? [];
  say([...new Set(problems), canRemember ? "" : "This browser cannot remember your work: save before you close it."].join(" ").trim());
  [byId("eeg-keys").hidden, byId("tms-keys").hidden] = [!isEeg(), isEeg()];
  byId("items").replaceChildren(...(view()?.items.map(itemButton) ?? []));
  document.querySelector(".panes").style.visibility = item() ? "visible" : "hidden";
  byId("verdict").textContent = item() ? itemText() : "Nothing to show.";
  if (item()) (isEeg() ? showEeg : showTms)();
}

function itemButton(own, index) {
  const button = document.createElement("button"), verdict = verdictOn(itemRow(own));
  button.textContent = index + 1 + { keep: "✓", reject: "✗", null: "" }[verdict];
  button.className = verdict === "reject" || (own.cause && verdict !== "keep") ? "out" : "";
  button.setAttribute("role", "option");
  button.setAttribute("aria-selected", index === at.item);
  button.onclick = () => act(() => (at.item = index));
  return button;
}

function itemText() {
  const automatic = item().cause ? `left out (${item().cause})` : "kept";
  const place = `${isEeg() ? "Trial" : "Sweep"} ${at.item + 1} of ${view().items.length}`;
  const yours = verdictOn(itemRow()) ?? (item().locked ? "none; it cannot be kept" : "none");
  return `${place}. Automatic verdict: ${automatic}. Yours: ${yours}.`;
}

function showEeg() {
  const verdicts = view().channels.map((_, index) => verdictOn(channelRows(index)[0]));
  const isBad = (channel, index) => verdicts[index] === "bad" || (channel.cause && verdicts[index] !== "good");
  const colours = view().channels.map((channel, index) => (isBad(channel, index) ? RED : index === at.channel ? BLUE : INK));
  drawTrial(byId("trace"), view(), item(), colours);
  drawSpectra(byId("overview"), view(), colours, at.channel);
  const { name, cause } = view().channels[at.channel];
  byId("detail").textContent = `Channel ${name}. Automatic verdict: ${cause || "good"}. Yours: ${verdicts[at.channel] ?? "none"}.`;
}

function showTms() {
  sweepPlot = drawSweeps(byId("trace"), view(), [], item(), onset());
  drawSweeps(byId("overview"), view(), view().items, item(), null);
  const timing = onset() === null ? "No MEP in this sweep" : `Onset at ${onset().toFixed(2)} ms`;
  const whose = verdictOn(rowFor("onset", item())) === null ? "automatic" : "yours";
  const status = `Automatic status: ${view().status}. Yours: ${verdictOn(statusRows()[0]) ?? "none"}.`;
  byId("detail").textContent = `${timing} (${whose}). ${status}`;
}

function judge(verdict) {
  if (!item().locked || verdict === "reject") setVerdict(itemRow(), verdict);
  at.item = within(at.item + 1, view().items);
}

function undo() {
  setVerdict(itemRow(), null);
  if (!isEeg()) setVerdict(rowFor("onset", item()), null);
}

function toggle(rows, verdict) {
  const next = verdictOn(rows[0]) === verdict ? null : verdict;
  rows.forEach((row) => setVerdict(row, next));
}

function setOnset(ms) {
  const text = ms === null ? "none" : String(Number(Math.max(0, Math.min(ms, view().span[1] - 1)).toFixed(2)));
  if (!item().locked) setVerdict(rowFor("onset", item()), text);
}

const moveOnset = (ms) => setOnset((onset() ?? 20) + ms);
const openView = (index) => Object.assign(at, { view: within(index, views), item: 0, channel: 0 });

const KEYS = {
  "[": () => openView(at.view - 1),
  "]": () => openView(at.view + 1),
  ",": () => loadPerson(at.person - 1),
  ".": () => loadPerson(at.person + 1),
  s: saveFile,
};
const ITEM_KEYS = {
  ArrowLeft: () => (at.item = within(at.item - 1, view().items)),
  ArrowRight: () => (at.item = within(at.item + 1, view().items)),
  k: () => judge("keep"),
  r: () => judge("reject"),
  u: undo,
};
const EEG_KEYS = {
  ArrowUp: () => (at.channel = within(at.channel - 1, view().channels)),
  ArrowDown: () => (at.channel = within(at.channel + 1, view().channels)),
  b: () => toggle(channelRows(), "bad"),
  g: () => toggle(channelRows(), "good"),
};
const TMS_KEYS = {
  a: (event) => moveOnset(event.shiftKey ? -1 : -ONSET_STEP_MS),
  d: (event) => moveOnset(event.shiftKey ? 1 : ONSET_STEP_MS),
  x: () => setOnset(null),
  p: () => toggle(statusRows(), "positive"),
  n: () => toggle(statusRows(), "negative"),
};

function act(action) {
  action();
  document.activeElement.blur();
  show();
}

document.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.tagName === "SELECT") return;
  const keys = item() ? { ...KEYS, ...ITEM_KEYS, ...(isEeg() ? EEG_KEYS : TMS_KEYS) } : KEYS;
  const action = keys[event.key] ?? keys[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  act(() => action(event));
};
byId("person").onchange = (event) => act(() => loadPerson(Number(event.target.value)));
byId("view").onchange = (event) => act(() => openView(Number(event.target.value)));
byId("unblind").onchange = () => act(() => {});
byId("save").onclick = () => act(saveFile);
byId("trace").onclick = (event) => item() && !isEeg() && act(() => setOnset(sweepPlot.valueAt(event.offsetX)));
window.onresize = show;
loadPerson(0);
