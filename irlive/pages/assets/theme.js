"use strict";
// The page follows the system's light or dark, until the reader chooses. That choice outlasts a reload.
const systemDark = matchMedia("(prefers-color-scheme: dark)");

function chosenTheme(theme) {
  try {
    if (theme) sessionStorage.setItem("irlive-theme", theme);
    return sessionStorage.getItem("irlive-theme");
  } catch {
    return theme; // a browser may refuse a local file its storage
  }
}

function showTheme(theme) {
  document.documentElement.classList.toggle("dark", theme ? theme === "dark" : systemDark.matches);
}

systemDark.addEventListener("change", () => showTheme(chosenTheme()));
document.getElementById("theme").addEventListener("click", () =>
  showTheme(chosenTheme(document.documentElement.classList.contains("dark") ? "light" : "dark")));
showTheme(chosenTheme());
