import type { ReactNode } from 'react';
import { ICON_PATHS, type IconName } from '../../web/icons.js';

export type { IconName };

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden>
      <path d={ICON_PATHS[name]} />
    </svg>
  );
}

export function IconButton(props: { icon: IconName; label: string; onClick?: () => void }): ReactNode {
  const { icon, label, onClick } = props;
  return (
    <button
      type="button"
      className="quiet square"
      aria-label={label}
      title={label}
      disabled={!onClick}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
