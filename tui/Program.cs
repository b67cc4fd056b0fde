using MiniKernel.Tui.Commands;

return CommandLine.Run(args, Host.OfThisProcess());
