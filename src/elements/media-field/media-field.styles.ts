import { css } from 'lit';

export const styles = css`
  [part='media'] {
    display: flex;
    flex-direction: column;
    align-items: start;
  }
  img,
  video,
  audio {
    max-width: 100%;
    border-radius: var(--_radius);
  }
  img {
    /* Many CAPTCHAs are dark text on a transparent background. */
    background: #fff;
    outline: 1px solid var(--_line);
  }
  .placeholder {
    flex-direction: column;
  }
  .placeholder.roomy {
    width: 100%;
    padding: 1em;
  }
`;
