import { SunMoon } from "lucide-react";
import type { ReactNode } from "react";
import icon from "../../../src-tauri/icons/icon.svg";
import { toggleTheme } from "../theme";

export function ThemeButton() {
  return (
    <button className="quiet" onClick={toggleTheme} aria-label="Switch between light and dark" title="Light or dark">
      <SunMoon aria-hidden />
    </button>
  );
}

/** The top of every screen outside a session. */
export function Masthead({ children }: { children?: ReactNode }) {
  return (
    <header className="top">
      <img src={icon} alt="" width={36} height={36} />
      <span className="brand">Regrasp</span>
      <span className="spacer" />
      {children}
      <ThemeButton />
    </header>
  );
}
