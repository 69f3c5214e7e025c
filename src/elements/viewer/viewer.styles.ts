import { css } from 'lit';

export const styles = css`
  /* It takes no room, and no gap in a flex or grid container. */
  :host {
    display: block;
    position: absolute;
  }
  dialog {
    --_mark: #fff;
    width: 100%;
    max-width: none;
    height: 100%;
    max-height: none;
    padding: 0;
    overflow: hidden;
    overscroll-behavior: contain;
    border: 0;
    background: #0b0c10;
    color: #fff;
    color-scheme: dark;
    line-height: 1.3;
  }
  .track {
    display: flex;
    height: 100%;
    overflow: auto hidden;
    overscroll-behavior: contain;
    outline: 0;
    scroll-snap-type: x mandatory;
    scrollbar-width: none;
  }
  .slide,
  .stage {
    display: grid;
    position: relative;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    place-items: center;
    width: 100%;
    height: 100%;
  }
  .slide {
    flex: none;
    overflow: hidden;
    scroll-snap-align: center;
    scroll-snap-stop: always;
  }
  :is(.slide, .stage) > * {
    grid-area: 1 / 1;
  }
  /* The browser takes a sideways swipe, and leaves a pinch and a drag downwards to us. */
  .stage {
    touch-action: pan-x;
  }
  .zoomed {
    cursor: grab;
    touch-action: none;
  }
  .stage > :is(img, canvas) {
    max-width: 100%;
    max-height: 100%;
  }
  video,
  [part='thumbnail'] {
    width: 100%;
    height: 100%;
    object-fit: contain;
  }
  video {
    padding-top: 3.5rem;
  }

  [part='bar'] {
    display: flex;
    position: absolute;
    inset: 0 0 auto;
    align-items: center;
    gap: 0.25em;
    padding: max(0.4em, env(safe-area-inset-top)) 0.5em 1.25em;
    background: linear-gradient(#000b, #0007 55%, transparent);
    pointer-events: none;
  }
  #about {
    display: grid;
    flex: 1;
    justify-items: start;
    min-width: 0;
    padding-inline: 0.5em;
    text-shadow: 0 0 0.25em #000;
  }
  [part='name'] {
    font-weight: 600;
  }
  .round {
    width: 2.75em;
    height: 2.75em;
    pointer-events: auto;
  }
  .round:hover {
    background: #fff3;
  }
  .step {
    position: absolute;
    top: calc(50% - 1.375em);
    background: #14161ea0;
  }
  .step:hover {
    background: #14161e;
  }
  .step[aria-disabled='true']:not(:focus) {
    opacity: 0;
  }
  .step:dir(rtl) svg {
    scale: -1 1;
  }
  [part='prev'] {
    inset-inline-start: 0.5em;
  }
  [part='next'] {
    inset-inline-end: 0.5em;
  }
`;
