import { readFileSync } from 'node:fs';

function residentBytes(pid) {
  try {
    return 1024 * /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1];
  } catch {
    // The process has ended, or this is not Linux.
    return NaN;
  }
}

/**
 * Samples the memory of a browser's processes, which holds decoded pixels and layout as well as the
 * heap. The function that it gives ends that, and returns the sum of what each grew by at its peak.
 */
export async function watchMemory(browser) {
  const session = await browser.target().createCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const processes = processInfo
    .filter(({ type }) => /renderer|gpu/i.test(type))
    .map(({ id }) => ({ id, before: residentBytes(id), growth: 0 }));
  const sample = () => {
    for (const each of processes)
      each.growth = Math.max(each.growth, residentBytes(each.id) - each.before || 0);
  };
  const timer = setInterval(sample, 10);
  return () => {
    clearInterval(timer);
    sample();
    return processes.reduce((sum, { growth }) => sum + growth, 0);
  };
}
