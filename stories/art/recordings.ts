import { withCid } from './svg.js';

const SAMPLE_RATE_HZ = 8000;

/** A WAV file of chimes, half a second each. */
export function chimes(pitches: number[]) {
  const length = SAMPLE_RATE_HZ / 2;
  const samples = Uint8Array.from({ length: pitches.length * length }, (_, index) => {
    const time = (index % length) / SAMPLE_RATE_HZ;
    const pitch = pitches[Math.floor(index / length)]!;
    return 128 + 70 * Math.exp(-8 * time) * Math.sin(2 * Math.PI * pitch * time);
  });
  const text = (letters: string) => new TextEncoder().encode(letters);
  const number = (value: number, size = 4) =>
    Array.from({ length: size }, (_, i) => value >> (8 * i));
  const header = [
    [text('RIFF'), number(36 + samples.length), text('WAVEfmt '), number(16)],
    // PCM, mono, one byte a sample.
    [
      number(1, 2),
      number(1, 2),
      number(SAMPLE_RATE_HZ),
      number(SAMPLE_RATE_HZ),
      number(1, 2),
      number(8, 2),
    ],
    [text('data'), number(samples.length)],
  ];
  const bytes = Uint8Array.from([...header.flat(), samples].flatMap((piece) => [...piece]));
  return withCid(bytes, 'audio/wav');
}

function drawBall(context: CanvasRenderingContext2D, progress: number) {
  context.fillStyle = '#bfe3f7';
  context.fillRect(0, 0, 320, 180);
  context.fillStyle = '#62c29a';
  context.fillRect(0, 150, 320, 30);
  context.fillStyle = '#ef476f';
  context.beginPath();
  const height = 90 * Math.abs(Math.cos(progress * 3 * Math.PI));
  context.arc(50 + 220 * progress, 132 - height, 18, 0, 2 * Math.PI);
  context.fill();
}

/** A video of a ball that bounces three times. It takes as long to record as to play. */
export async function bouncingBall() {
  const frames = 45;
  const canvas = Object.assign(document.createElement('canvas'), { width: 320, height: 180 });
  const context = canvas.getContext('2d')!;
  const recorder = new MediaRecorder(canvas.captureStream());
  const recorded = new Promise<BlobEvent>((resolve) => (recorder.ondataavailable = resolve));
  recorder.start();
  for (let frame = 0; frame <= frames; frame++) {
    drawBall(context, frame / frames);
    await new Promise((resolve) => setTimeout(resolve, 33));
  }
  recorder.stop();
  const { data } = await recorded;
  return withCid(new Uint8Array(await data.arrayBuffer()), data.type.split(';')[0]);
}
