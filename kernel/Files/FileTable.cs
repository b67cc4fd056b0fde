using MiniKernel.Boot;

namespace MiniKernel.Files;

/// <summary>A process's file descriptors.</summary>
internal sealed class FileTable
{
    private readonly List<Descriptor?> _descriptors = [];
    private int _users = 1;

    public IEnumerable<(int Number, OpenFile File)> Open =>
        _descriptors.Index().Where(slot => slot.Item is not null).Select(slot => (slot.Index, slot.Item!.File));

    public Descriptor this[int number] =>
        (uint)number < _descriptors.Count && _descriptors[number] is { } found ? found : throw new ErrnoException(Errno.EBADF);

    /// <summary>The lowest number not in use, which is the one that Unix promises a new descriptor gets.</summary>
    public int FirstFree(int from = 0)
    {
        int number = from;
        while (number < _descriptors.Count && _descriptors[number] is not null)
        {
            number++;
        }

        return number < Limits.OpenFiles ? number : throw new ErrnoException(Errno.EMFILE);
    }

    /// <summary>Closes whatever had the number before.</summary>
    public int Set(int number, OpenFile file, bool closeOnExec = false)
    {
        if ((uint)number >= Limits.OpenFiles)
        {
            throw new ErrnoException(Errno.EBADF);
        }

        while (_descriptors.Count <= number)
        {
            _descriptors.Add(null);
        }

        file.Retain();
        _descriptors[number]?.File.Release();
        _descriptors[number] = new Descriptor(file, closeOnExec);
        return number;
    }

    public void Close(int number)
    {
        this[number].File.Release();
        _descriptors[number] = null;
    }

    public void CloseForExec() => CloseWhere(descriptor => descriptor.CloseOnExec);

    public FileTable Copy()
    {
        var copy = new FileTable();
        copy._descriptors.AddRange(_descriptors);
        _descriptors.ForEach(descriptor => descriptor?.File.Retain());
        return copy;
    }

    public FileTable Share()
    {
        _users++;
        return this;
    }

    public void Release()
    {
        if (--_users == 0)
        {
            CloseWhere(_ => true);
        }
    }

    private void CloseWhere(Func<Descriptor, bool> condition)
    {
        for (int number = 0; number < _descriptors.Count; number++)
        {
            if (_descriptors[number] is { } descriptor && condition(descriptor))
            {
                Close(number);
            }
        }
    }
}

internal sealed record Descriptor(OpenFile File, bool CloseOnExec);
