"use strict";
// Every page works without this script. It shows progress, and tells when a page is out of date.

// A browser may show a page from its memory on Back, with what was true then.
addEventListener("pageshow", (event) => event.persisted && location.reload());

for (const input of document.querySelectorAll("[data-most-bytes]")) {
  input.addEventListener("change", () => {
    const size = [...input.files].reduce((sum, file) => sum + file.size, 0), most = input.dataset.mostBytes;
    input.setCustomValidity(size > most ? `${Math.round(size / 1e6)} MB is past the limit of ${most / 1e6} MB for this kind of file.` : "");
  });
}

const banner = document.getElementById("status");
if (banner) {
  const [bar, words, link] = banner.children;
  let isTyping = Boolean(document.querySelector(".refusal")), isLeaving = false;
  addEventListener("input", () => { isTyping = true; });
  addEventListener("beforeunload", () => { isLeaving = true; setTimeout(() => { isLeaving = false; }, 3000); });

  function show(text, isBusy, isOutOfDate) {
    if (words.textContent !== text) words.textContent = text;
    [banner.hidden, bar.hidden, link.hidden] = [!text, !isBusy, !isOutOfDate];
  }

  async function look(wasBusy) {
    let status;
    try {
      const reply = await fetch("/status");
      if (reply.ok) status = await reply.json();
    } catch { /* told below */ }
    if (!status) show("The desk does not answer, or you are signed out, so this page may be out of date.", false, true);
    else if (status.busy) show(status.busy, true, false);
    else if (!wasBusy && status.version === banner.dataset.version) show("", false, false);
    // A page that shows the plan is loaded anew for its result, unless that would lose someone's typing.
    else if (wasBusy && !isTyping && !isLeaving && document.querySelector("[data-follows-plan]")) location.reload();
    else show(status.failure ? "No new plan could be made." : "There is news since this page was loaded.", false, true);
    if (status) document.getElementById("clock").textContent = status.now;
    setTimeout(look, status?.busy ? 1000 : 5000, wasBusy || Boolean(status?.busy));
  }
  setTimeout(look, 500, "wasBusy" in banner.dataset);
}
