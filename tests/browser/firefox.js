// Takes an experiment through the site in Firefox, and prints what the pages said as JSON.
// Its argument comes from test_firefox.py, which judges that and the files saved in `folder`.

import { readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import puppeteer from "puppeteer-core";

const { program, home, folder, factors, seed, results, patience } = JSON.parse(process.argv[2]);
const browser = await puppeteer.launch({
  browser: "firefox",
  executablePath: program,
  timeout: patience,
  extraPrefsFirefox: {
    "network.dns.disabled": true,
    "browser.download.alwaysOpenPanel": false, // it would take the next key
    "browser.download.folderList": 2,
    "browser.download.dir": folder,
  },
});
const [page, faults] = [await browser.newPage(), []];
page.setDefaultTimeout(patience);
page.on("pageerror", (error) => faults.push(String(error)));

/** Return the element once its page's scripts have run. */
const control = (selector) => page.waitForSelector(`html[data-ready] ${selector}`);

async function texts(selector) {
  await control(selector);
  return page.$$eval(selector, (all) => all.map((one) => one.textContent));
}

async function download(extension) {
  await (await control(`#sheet [value=${extension}]`)).press("Enter");
  const has = (end) => readdirSync(folder).some((name) => name.endsWith(end));
  for (const start = Date.now(); !has(extension) || has(".part"); await setTimeout(50))
    if (Date.now() > start + patience) throw new Error(`No ${extension} file was saved.`);
}

try {
  await page.goto(home);
  await (await control("#finder [name=factors]")).type(`${factors.length}\n`);
  const choices = await texts(".choice");

  await Promise.all([page.waitForNavigation(), page.click(".choice a[href*='sheet/']")]);
  await (await control("#sheet [name=factors]")).type(factors.join("\n"));
  await page.locator("#sheet [name=seed]").fill(String(seed));
  await download("xlsx");
  await download("csv");

  await page.goto(`${home}analyze/`);
  await (await control("[name=file]")).uploadFile(results);
  console.log(JSON.stringify({ choices, findings: await texts(".finding"), faults }));
} finally {
  await browser.close();
}
