const all = (selector, root = document) => [...root.querySelectorAll(selector)];

function mark(name, selector, chosen) {
  all(`${selector}.${name}`).forEach((element) => element.classList.remove(name));
  chosen.forEach((element) => element.classList.add(name));
}

const followTemp = (section, temp) => mark("picked", ".place", all(`[data-temp="${temp}"]`, section));

function showFinding({ section: id, line, involved, temp }) {
  const section = document.getElementById(id);
  const rowsAt = (number) => all(`tr[data-kanga="${number}"]`, section);
  mark("involved", "tr", involved.split(" ").filter((each) => each !== line).flatMap(rowsAt));
  mark("picked", "tr", rowsAt(line));
  followTemp(section, temp);
  document.getElementById("procedure").value = id;
  (rowsAt(line)[0] ?? section).scrollIntoView();
}

document.querySelector("main").addEventListener("click", ({ target }) => {
  const finding = target.closest(".warning"), place = target.closest("#pairs .place");
  if (finding) showFinding(finding.dataset);
  if (place) followTemp(place.closest("section"), place.dataset.temp);
});
document.getElementById("procedure").addEventListener("change", ({ target }) =>
  document.getElementById(target.value).scrollIntoView());
document.querySelector(".warning")?.click();
