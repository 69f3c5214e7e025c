import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { findProgram, missing } from '../support/system.js';

const noise = (size, rate) => `-f lavfi -i testsrc2=s=${size}:r=${rate},noise=alls=40:allf=t`;

/** The arguments of ffmpeg for each. It writes an MP4's index at the end, as phones do. */
const RECIPES = {
  'photo.jpg': `${noise('4000x3000', 1)} -frames:v 1 -q:v 9`,
  'video.mp4': `${noise('640x360', 10)} -f lavfi -i sine -t 20 -pix_fmt yuv420p -preset ultrafast -g 10 -b:v 8M`,
  'voice.m4a': '-f lavfi -i anoisesrc=r=16000 -t 60 -b:a 64k',
};

async function make(name) {
  if (name.endsWith('.pdf')) return Buffer.concat([Buffer.from('%PDF-1.4\n'), randomBytes(3e6)]);
  if (!findProgram('ffmpeg')) throw missing('ffmpeg', 'ffmpeg');
  const folder = await mkdtemp(join(tmpdir(), 'xmpp-elements-'));
  try {
    await promisify(execFile)('ffmpeg', ['-v', 'error', ...RECIPES[name].split(' '), name], {
      cwd: folder,
    });
    return await readFile(join(folder, name));
  } finally {
    await rm(folder, { recursive: true });
  }
}

const made = new Map();

/** A file of the size that a phone makes. */
export const realFile = (name) => made.get(name) ?? made.set(name, make(name)).get(name);
