const scope = self as { mlfstData?: Record<string, unknown> };

/** The value of one of the site's data scripts. */
export async function loadData<T>(name: string): Promise<T> {
  if (scope.mlfstData?.[name] === undefined) {
    await new Promise((resolve, reject) => {
      const onerror = (): void => reject(new Error(`${name} could not be loaded`));
      document.head.append(Object.assign(document.createElement("script"), { src: name, onload: resolve, onerror }));
    });
  }
  return scope.mlfstData![name] as T;
}
