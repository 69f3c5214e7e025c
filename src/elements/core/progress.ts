import { css, html, nothing } from 'lit';
import type { Progress } from '../../source/core/data-source.js';

/** The bar is indeterminate until some bytes of a known total have moved. */
export function renderProgress({ loaded, total }: Progress, label: string) {
  const value = loaded && loaded <= total ? loaded / total : nothing;
  return html`<progress part="progress" aria-label=${label} value=${value}></progress>`;
}

export const progressStyles = css`
  progress {
    position: absolute;
    bottom: 0;
    left: 0;
    width: 100%;
    height: 0.25em;
    appearance: none;
    border: 0;
    background: var(--_line);
  }
  ::-webkit-progress-bar {
    background: none;
  }
  ::-webkit-progress-value {
    background: var(--_mark);
  }
  ::-moz-progress-bar {
    background: var(--_mark);
  }
  progress:indeterminate {
    background: linear-gradient(var(--_mark) 0 0) 0 / 30% no-repeat var(--_line);
  }
  :indeterminate::-moz-progress-bar {
    background: none;
  }
  @media (prefers-reduced-motion: no-preference) {
    progress:indeterminate {
      animation: sweep 1s ease-in-out infinite alternate;
    }
  }
  @keyframes sweep {
    to {
      background-position: 100%;
    }
  }
`;
