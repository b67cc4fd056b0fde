using System.ComponentModel;
using System.Diagnostics;
using MiniKernel.Programs.Text;

namespace MiniKernel.Programs.Loading;

/// <summary>Compiles C with the host's compiler.</summary>
internal static class Gcc
{
    private const int PatienceInSeconds = 60;
    private const int LongestReport = 20_000;

    // -fno-pie keeps the code as a textbook shows it. Static linking takes only what is used, so -pthread and -lm cost nothing.
    private static readonly string[] Flags = ["-m32", "-static", "-fno-pie", "-gdwarf-4", "-pthread", "-fmax-errors=20"];

    private static string WhatToInstall => OperatingSystem.IsLinux()
        ? "install it with 'sudo apt install gcc-multilib' (Debian, Ubuntu) or 'sudo dnf install gcc glibc-devel.i686 glibc-static.i686'"
        : "build the program on Linux (WSL or a container will do) with 'gcc -m32 -static -gdwarf-4', and name the file that it writes";

    public static byte[] Compile(string path, string compiler = "gcc")
    {
        DirectoryInfo folder = CreateFolder(path);
        try
        {
            // gcc would take a name that starts with - for a flag, and one that starts with @ for a file of flags.
            string source = path[0] is '-' or '@' ? Path.Combine(".", path) : path;
            string output = Path.Combine(folder.FullName, "program");
            (bool succeeded, string report) = Run(compiler, [.. Flags, "-x", "c", source, "-o", output, "-lm"], path);
            return succeeded ? InputFile.ReadBytes(output) : throw new InputException(Explain(path, report));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Tells a fault in the program from a compiler that cannot build for 32-bit Linux.</summary>
    public static Problem Explain(string path, string report)
    {
        string[] signsOfNoLibrary =
        [
            "bits/libc-header-start.h: No such", "gnu/stubs-32.h: No such", "sys/cdefs.h: No such", "asm/errno.h: No such",
            "bits/wordsize.h: No such", "crt1.o: No such", "cannot find -lgcc", "cannot find -lc", "option '-m32'", "crt0.o",
        ];
        return signsOfNoLibrary.Any(report.Contains)
            ? new Problem(path, $"this gcc has no static C library for 32-bit x86 Linux; {WhatToInstall}")
            : new Problem(path, $"gcc could not compile it:\n{report.Replace("\r", "").Replace('\t', ' ').TrimEnd()}");
    }

    private static DirectoryInfo CreateFolder(string path)
    {
        try
        {
            return Directory.CreateTempSubdirectory("minikernel-");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new Problem(path, $"gcc needs a temporary folder, and none can be made in {Path.GetTempPath()}"));
        }
    }

    private static (bool Succeeded, string Report) Run(string compiler, string[] arguments, string path)
    {
        var start = new ProcessStartInfo(compiler, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C" },
        };
        try
        {
            using Process gcc = Process.Start(start)!;
            gcc.StandardInput.Close();
            Task<string> report = Task.Run(() => ReadBeginning(gcc.StandardError));
            if (!gcc.WaitForExit(TimeSpan.FromSeconds(PatienceInSeconds)))
            {
                gcc.Kill(entireProcessTree: true);
                throw new InputException(new Problem(path, $"gcc did not finish within {PatienceInSeconds} seconds"));
            }

            return (gcc.ExitCode == 0, report.Result);
        }
        catch (Win32Exception)
        {
            throw new InputException(new Problem(path, $"C needs gcc, which was not found; {WhatToInstall}"));
        }
    }

    private static string ReadBeginning(StreamReader reader)
    {
        char[] text = new char[LongestReport];
        int length = reader.ReadBlock(text);
        reader.BaseStream.CopyTo(Stream.Null);
        return new string(text, 0, length);
    }
}
