import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";

/** Until its scripts run, a page's controls are disabled; until its data comes, it shows grey blocks. */
export async function whenLoaded(page) {
  await expect(page.getByRole("heading").first()).toBeVisible();
  await expect(page.locator("button:disabled, select:disabled, [role=status][aria-label]")).toHaveCount(0);
}

export async function expectNoSidewaysScroll(page, name, boxes = "html") {
  const overflow = () =>
    page.locator(boxes).evaluateAll((all) => Math.max(0, ...all.map((box) => box.scrollWidth - box.clientWidth)));
  await expect.configure({ soft: true }).poll(overflow, name).toBe(0);
}

export async function expectSound(page, name) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().exclude("iframe").analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect
    .soft(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      name,
    )
    .toEqual([]);
  await expectNoSidewaysScroll(page, name);
}
