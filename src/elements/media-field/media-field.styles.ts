import { css } from 'lit';

export const styles = css`
  [part='media'] {
    display: flex;
    flex-direction: column;
    align-items: start;
  }
  img,
  video,
  audio,
  .placeholder {
    max-width: 100%;
    border-radius: var(--_radius);
  }
  img {
    /* Many CAPTCHAs are dark text on a transparent background. */
    background: #fff;
    outline: 1px solid var(--_line);
  }
  .placeholder {
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 0.5em;
    background: var(--_tint);
    outline: 1px dashed var(--_border);
    outline-offset: -1px;
    overflow: hidden;
    text-align: center;
  }
  .placeholder.roomy {
    width: 100%;
    padding: 1em;
  }
`;
