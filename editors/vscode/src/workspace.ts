import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import {
  ExecuteCommandRequest,
  type LanguageClient,
  WorkDoneProgress,
} from "vscode-languageclient/node";

/** Has the server check every file, with a progress bar that can cancel it. */
export async function checkWorkspace(client: LanguageClient): Promise<void> {
  const options = {
    location: vscode.ProgressLocation.Notification,
    title: "Integrand",
    cancellable: true,
  };
  await vscode.window.withProgress(options, async (bar, cancellation) => {
    const workDoneToken = randomUUID();
    let shown = 0;
    const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (progress) => {
      const percentage = progress.kind === "end" ? 100 : (progress.percentage ?? shown);
      bar.report({ message: progress.message, increment: percentage - shown });
      shown = percentage;
    });
    try {
      const request = { command: "integrand.checkWorkspace", workDoneToken };
      await client.sendRequest(ExecuteCommandRequest.type, request, cancellation);
    } catch (error) {
      if (!cancellation.isCancellationRequested) throw error;
    } finally {
      listener.dispose();
    }
  });
}
