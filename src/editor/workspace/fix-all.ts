import type { BulkFix } from "../../data/engine-api";
import { counted } from "../../data/prose";
import { applyBatch, staleReason } from "../edits/apply";
import { NOTHING_TO_FIX, reportDropped } from "../edits/fix-file";
import { EditBatch, isStale } from "../edits/workspace-edit";
import { inform, warnWithOutput } from "../messages";
import type { Services } from "../services";
import { walkWithProgress } from "./each-file";

export async function fixWorkspace(services: Services): Promise<void> {
  const batch = new EditBatch();
  const dropped: string[] = [];
  const leftOut: BulkFix[] = [];
  let rewrites = 0;
  const { cancelled, faults } = await walkWithProgress(services, "Finding safe rewrites", async (path) => {
    const fix = await services.engine.fixAll(path);
    dropped.push(...fix.dropped);
    if (fix.edits.length === 0) return;
    if (await isStale(fix)) return void leftOut.push(fix);
    batch.add(fix);
    rewrites += fix.applied;
  });
  if (cancelled) return;
  reportDropped(services, dropped);
  for (const fix of leftOut) services.log(`Left out: ${staleReason(fix)}`);
  const missed = leftOut.length + faults;
  if (missed > 0) warnWithOutput(`${counted(missed, "file")} had to be left out.`);
  if (rewrites === 0) return missed + dropped.length === 0 ? inform(NOTHING_TO_FIX) : undefined;
  await applyBatch(batch, counted(rewrites, "safe rewrite"));
}
