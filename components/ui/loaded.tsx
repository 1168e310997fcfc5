import { type ReactNode, Suspense } from "react";
import { PartBoundary } from "./part-boundary";
import { Loading } from "./skeleton";

type Props<T> = { from: () => Promise<T>; children: (data: T) => ReactNode };

async function Content<T>({ from, children }: Props<T>): Promise<ReactNode> {
  return children(await from());
}

/** A part of a page that loads by itself. If it is slow or fails, the rest still shows and works. */
export function Loaded<T>({ height = "h-24", ...props }: Props<T> & { height?: string }): ReactNode {
  return (
    <PartBoundary>
      <Suspense fallback={<Loading heights={[height]} />}>
        <Content {...props} />
      </Suspense>
    </PartBoundary>
  );
}
