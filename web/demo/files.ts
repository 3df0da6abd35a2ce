// What the user has dropped or chosen, sorted into figures, S1000D modules and companion files.

export interface Sheet {
  readonly file: File;
  /** The modules that may concern it. The viewer decides which do. */
  readonly modules: readonly File[];
  readonly hasCatalogue: boolean;
}

export interface Delivery {
  readonly sheets: readonly Sheet[];
  readonly companions: readonly File[];
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile)
    return [
      await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      ),
    ];
  const [reader, files] = [(entry as FileSystemDirectoryEntry).createReader(), [] as File[]];
  // A reader gives a folder's entries a hundred at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return files;
    for (const each of entries) files.push(...(await filesIn(each)));
  }
}

/** The dropped files, with those in dropped folders. */
export async function dropped({ items }: DataTransfer): Promise<File[]> {
  const all = [...items].map(async (item) => {
    const entry = item.webkitGetAsEntry();
    return entry ? filesIn(entry) : [item.getAsFile() ?? []].flat();
  });
  return (await Promise.all(all)).flat();
}

export async function sorted(files: readonly File[]): Promise<Delivery> {
  const xml = files.filter(({ name }) => /\.(xml|xcf)$/i.test(name));
  const metafiles = files.filter(({ name }) => /\.(cgm|cgz|cgm\.gz)$/i.test(name));
  const [modules, companions] = [new Map<File, string>(), [] as File[]];
  for (const file of xml) {
    // Without its zeros, UTF-16 is good enough to search for ASCII in.
    const text = (await file.text()).replaceAll("\0", "").toUpperCase();
    if (/<(DMODULE|ICNMETADATAFILE)[\s>]/.test(text)) modules.set(file, text);
    else if (/<(\w+:)?WEBCGM[\s/>]/.test(text) || xml.length === 1) companions.push(file);
  }
  const sheetOf = (file: File): Sheet => {
    const icn = file.name.toUpperCase().replace(/^ICN-|\..*/g, "");
    const own = [...modules].filter(([, text]) => text.includes(icn));
    const hasCatalogue = own.some(([, text]) => /<(ILLUSTRATEDPARTSCATALOG|IPC)[\s>]/.test(text));
    const repositories = [...modules].filter(
      ([, text]) => hasCatalogue && text.includes("<PARTREPOSITORY"),
    );
    return {
      file,
      modules: [...new Set([...own, ...repositories].map(([module]) => module))],
      hasCatalogue,
    };
  };
  // A single file may be a metafile under any name.
  const figures =
    metafiles.length > 0 ? metafiles : files.filter((file) => !xml.includes(file)).slice(0, 1);
  const sheets = figures.sort((a, b) => a.name.localeCompare(b.name)).map(sheetOf);
  return { sheets, companions };
}
