namespace MiniKernel.Processes;

/// <summary>A process's living children and zombies, oldest first. Those with news are listed apart for <c>wait</c>.</summary>
internal sealed class Children
{
    private readonly SortedList<int, ThreadGroup> _all = [];
    private readonly SortedList<int, ThreadGroup> _withNews = [];

    public IEnumerable<ThreadGroup> All => _all.Values;

    /// <summary>Those that have ended, stopped or continued, and have not been waited for since.</summary>
    public IEnumerable<ThreadGroup> WithNews => _withNews.Values;

    public ThreadGroup? Find(int pid) => _all.GetValueOrDefault(pid);

    public void Add(ThreadGroup child) => _all.Add(child.Leader.Pid, child);

    public void NoteNews(ThreadGroup child) => _withNews[child.Leader.Pid] = child;

    public void ForgetNews(ThreadGroup child) => _withNews.Remove(child.Leader.Pid);

    public void Remove(ThreadGroup child)
    {
        _all.Remove(child.Leader.Pid);
        ForgetNews(child);
    }

    public void Clear()
    {
        _all.Clear();
        _withNews.Clear();
    }
}
