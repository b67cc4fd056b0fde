using MiniKernel.Boot;

namespace MiniKernel.Files;

/// <summary>Files that exist only in memory and only for one run. There are no folders: a path is just a name.</summary>
internal sealed class FileSystem(Entropy entropy)
{
    /// <summary>rwxr-xr-x, which is what the usual umask leaves.</summary>
    private const uint MostPermissions = 0x1ED;

    private readonly Dictionary<string, Device> _devices = new Device[]
    {
        new("/dev/null", _ => []),
        new("/dev/zero", count => new byte[count]),
        new("/dev/random", entropy.Next),
        new("/dev/urandom", entropy.Next),
    }.ToDictionary(device => device.Path);

    private readonly Dictionary<string, Inode> _names = [];
    private readonly Inode.Disk _disk = new();
    private int _lastInode;

    public OpenFile Open(string path, OpenFlags flags, uint permissions)
    {
        path = FileName(path);
        if (_devices.TryGetValue(path, out Device? device))
        {
            return new DeviceFile(device, flags);
        }

        if (!_names.TryGetValue(path, out Inode? inode))
        {
            inode = flags.HasFlag(OpenFlags.Create) ? Create(path, permissions) : throw new ErrnoException(Errno.ENOENT);
        }
        else if (flags.HasFlag(OpenFlags.Create | OpenFlags.Exclusive))
        {
            throw new ErrnoException(Errno.EEXIST);
        }
        else if (flags.HasFlag(OpenFlags.Truncate))
        {
            inode.Resize(0);
        }

        return new RegularFile(inode, flags);
    }

    public FileStatus StatusOf(string path) => Normalise(path) switch
    {
        var name when IsFolder(name) => new FileStatus(FileStatus.Folder | MostPermissions),
        var name when _devices.ContainsKey(name) => new FileStatus(FileStatus.Device | FileStatus.Private),
        var name => Find(name).Status,
    };

    public void Unlink(string path)
    {
        path = FileName(path);
        Find(path).Release();
        _names.Remove(path);
    }

    public void Rename(string from, string to)
    {
        (from, to) = (FileName(from), FileName(to));
        Inode inode = Find(from);
        _names.Remove(from);
        _names.GetValueOrDefault(to)?.Release();
        _names[to] = inode;
        inode.Name = to;
    }

    /// <summary>The working folder is always the root, so "a", "./a" and "/a" are one file.</summary>
    private static string Normalise(string path)
    {
        if (path.Length == 0)
        {
            throw new ErrnoException(Errno.ENOENT);
        }

        List<string> parts = [];
        foreach (string part in path.Split('/').Where(part => part is not ("" or ".")))
        {
            if (part != "..")
            {
                parts.Add(part);
            }
            else if (parts.Count > 0)
            {
                parts.RemoveAt(parts.Count - 1);
            }
        }

        return "/" + string.Join('/', parts);
    }

    /// <summary>These two exist for <c>stat</c> alone, because programs check for them before they make a file.</summary>
    private static bool IsFolder(string name) => name is "/" or "/tmp";

    private static string FileName(string path) =>
        Normalise(path) is var name && !IsFolder(name) ? name : throw new ErrnoException(Errno.EISDIR);

    private Inode Find(string path) => _names.GetValueOrDefault(path) ?? throw new ErrnoException(Errno.ENOENT);

    private Inode Create(string path, uint permissions)
    {
        if (_disk.Files == Limits.Files)
        {
            throw new ErrnoException(Errno.ENOSPC);
        }

        var inode = new Inode(++_lastInode, path, permissions & MostPermissions, _disk);
        inode.Retain();
        return _names[path] = inode;
    }
}
