import { count } from "../tally";
import * as customer from "./customer";
import * as product from "./product";
import * as staff from "./staff";

const ACTIONS = { ...customer, ...product, ...staff };

export async function act(run, tenant, steps) {
  for (const step of steps) {
    const taken = { ...step, round: run.round.number, began: performance.now(), ended: Infinity };
    tenant.steps.push(taken);
    const outcomes = [await ACTIONS[step.action](run, tenant, step)].flat();
    Object.assign(taken, { outcomes, ended: performance.now() });
    for (const outcome of outcomes) count(`${step.action}: ${outcome}`);
    tenant.log.push(`${JSON.stringify(step)} -> ${outcomes}`);
  }
}
