// Prints the built package's public surface, one member to a line.

import { readdirSync } from "node:fs";
import ts from "typescript";
import { inPackage } from "./paths.js";

const [browser, node] = [inPackage("dist/types/index.d.ts"), inPackage("dist/types/node.d.ts")];
const program = ts.createProgram([browser, node], { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

function print(node: ts.Node): string {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return text.replace(/\s+/g, " ").replace(/^export (declare )?|;$/g, "");
}

function linesOf(name: string, declaration: ts.Declaration): string[] {
  if (!ts.isClassDeclaration(declaration) && !ts.isInterfaceDeclaration(declaration)) {
    return [`${name}: ${print(declaration)}`];
  }
  const members = [...declaration.members].map(print);
  return [
    `${name}: ${print(declaration).replace(/ \{.*/, "")}`,
    ...members
      .filter((each) => !/^(#private|private )/.test(each))
      .map((each) => `${name} { ${each} }`),
  ];
}

function exportsOf(entry: string): string[] {
  const source = program.getSourceFile(entry);
  const module = source && checker.getSymbolAtLocation(source);
  if (!module) throw new Error(`${entry} is missing: run npm run build`);
  return checker.getExportsOfModule(module).flatMap((symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return (target.declarations ?? []).flatMap((declaration) => linesOf(symbol.name, declaration));
  });
}

const inBrowser = exportsOf(browser);
// The DOM is the same in both, so its members are listed once.
const inNode = exportsOf(node).filter((line) => !inBrowser.includes(line) || /^\w+:/.test(line));
const lines = [...inBrowser, ...inNode.map((line) => `webcgm/node ${line}`)];
const files = readdirSync(inPackage("dist")).filter((name) => /\.(js|wasm|html)$/.test(name));
console.log([...files.map((name) => `dist/${name}`), ...lines].sort().join("\n"));
