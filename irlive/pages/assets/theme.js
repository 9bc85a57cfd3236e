"use strict";
const systemDark = matchMedia("(prefers-color-scheme: dark)");
const followSystem = () => document.documentElement.classList.toggle("dark", systemDark.matches);
systemDark.addEventListener("change", followSystem);
document.getElementById("theme").addEventListener("click", () => document.documentElement.classList.toggle("dark"));

followSystem();
