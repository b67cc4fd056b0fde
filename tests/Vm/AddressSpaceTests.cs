using MiniKernel.Tests.Support;
using MiniKernel.Vm.Cpu;
using MiniKernel.Vm.Memory;

namespace MiniKernel.Tests.Vm;

public class AddressSpaceTests
{
    private const uint Page = AddressSpace.PageSize, Start = 0x400FC000;
    private const Rights ReadWrite = Rights.Read | Rights.Write;

    private readonly PhysicalMemory _memory = new(limitBytes: 6 * Page, limitPerSpaceBytes: 4 * Page);

    [Fact]
    public void A_mapping_takes_frames_only_for_the_pages_written()
    {
        AddressSpace space = Mapped(1 << 30);
        Assert.True(space.TryRead(Start, new byte[20 * Page]));
        Assert.True(space.TryWrite(Start + Page - 1, [1, 2]));
        Assert.Equal((2L * Page, 2L * Page), (space.ResidentBytes, _memory.UsedBytes));
        space.Release();
        Assert.Equal(0, _memory.UsedBytes);
    }

    [Fact]
    public void Regions_split_when_part_changes_and_merge_when_alike_again()
    {
        AddressSpace space = Mapped(3 * Page);
        Assert.True(space.Protect(Start + Page, Page, Rights.Read));
        Assert.Equal([ReadWrite, Rights.Read, ReadWrite], space.Regions.Select(region => region.Rights));
        Assert.False(space.Protect(Start, 4 * Page, Rights.None));
        Assert.True(space.Protect(Start + Page, Page, ReadWrite));
        Assert.Equal(new Region(Start, 3 * Page, ReadWrite, "test", Shared: false), Assert.Single(space.Regions));
    }

    [Fact]
    public void Both_limits_refuse_a_write_and_a_fork_is_free_until_it_writes()
    {
        AddressSpace parent = Mapped(8 * Page);
        Assert.True(parent.TryWrite(Start, new byte[4 * Page]));
        Assert.False(parent.TryWrite(Start + (4 * Page), [1]));
        AddressSpace child = parent.Fork();
        Assert.True(child.TryWrite(Start, new byte[2 * Page]));
        Assert.False(child.Poke(Start + (2 * Page), [1]));
        parent.Release();
        Assert.True(child.TryWrite(Start + (2 * Page), [1]));
    }

    [Fact]
    public void Forking_a_large_space_copies_next_to_nothing()
    {
        var space = new AddressSpace(new PhysicalMemory(1 << 30, 1 << 30));
        space.Map(new Region(Start, 1 << 30, ReadWrite, "test", Shared: false));
        space.TryWrite(Start, new byte[16 << 20]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        AddressSpace child = space.Fork();
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Page);
        child.Discard(Start + Page, 8 << 20);
        Assert.Equal((16 << 20, 8 << 20), (space.ResidentBytes, child.ResidentBytes));
    }

    [Fact]
    public void A_shared_byte_has_one_identity_and_a_private_one_two()
    {
        AddressSpace parent = Mapped(Page, shared: true);
        parent.Map(new Region(Start + Page, Page, ReadWrite, "private", Shared: false));
        AddressSpace child = parent.Fork();
        Assert.Equal(parent.Identity(Start + 8), child.Identity(Start + 8));
        Assert.NotEqual(parent.Identity(Start + 8), child.Identity(Start + 12));
        Assert.NotEqual(parent.Identity(Start + Page), child.Identity(Start + Page));
    }

    [Fact]
    public void Nothing_wraps_round_the_top_of_memory()
    {
        var space = new AddressSpace(_memory);
        space.Map(new Region(0, Page, ReadWrite, "low", Shared: false));
        space.Map(new Region(0xFFFFF000, Page, ReadWrite, "high", Shared: false));
        Assert.True(space.TryWrite(uint.MaxValue, [1]));
        Assert.False(space.TryWrite(uint.MaxValue, [1, 2]));
    }

    /// <summary>The model keeps one number for each page. Accesses go through the MMU, so a stale TLB entry would show.</summary>
    [Fact]
    public void Random_changes_to_a_family_of_spaces_agree_with_a_plain_model()
    {
        for (int seed = 0; seed < Fuzz.Count(20); seed++)
        {
            var random = new Random(seed);
            var memory = new PhysicalMemory(1 << 30, 1 << 30);
            List<(AddressSpace Space, ModelPage?[] Pages)> family = [(new AddressSpace(memory), new ModelPage?[8])];
            for (int step = 0; step < 400; step++)
            {
                (AddressSpace space, ModelPage?[] pages) = family[random.Next(family.Count)];
                if (random.Next(60) == 0)
                {
                    family.Add((space.Fork(), Array.ConvertAll(pages, page => page?.Forked())));
                }
                else if (random.Next(5) == 0)
                {
                    ChangeMapping(random, space, pages);
                }
                else
                {
                    Access(random, space, pages);
                }
            }

            family.ForEach(member => member.Space.Release());
            Assert.Equal((0, 0), (memory.UsedBytes, memory.TableBytes));
        }
    }

    private static void ChangeMapping(Random random, AddressSpace space, ModelPage?[] pages)
    {
        int first = random.Next(pages.Length), count = random.Next(1, pages.Length - first + 1), action = random.Next(8);
        (uint start, uint length) = (Start + ((uint)first * Page), (uint)count * Page);
        Rights rights = random.Next(5) == 0 ? Rights.Read : ReadWrite;
        Func<ModelPage?, ModelPage?> change;
        switch (action)
        {
            case 0:
                space.Unmap(start, length);
                change = _ => null;
                break;
            case 1:
                space.Discard(start, length);
                change = page => page is { Shared: false } ? page with { Value = [0] } : page;
                break;
            case < 5:
                bool whole = pages.Skip(first).Take(count).All(page => page is not null);
                Assert.Equal(whole, space.Protect(start, length, rights));
                change = page => whole ? page! with { Rights = rights } : page;
                break;
            default:
                space.Map(new Region(start, length, rights, "test", Shared: action == 5));
                change = _ => new ModelPage(rights, Shared: action == 5, [0]);
                break;
        }

        pages[first..(first + count)].Select(change).ToArray().CopyTo(pages, first);
    }

    private static void Access(Random random, AddressSpace space, ModelPage?[] pages)
    {
        var mmu = new Mmu();
        mmu.Use(space);
        int number = random.Next(pages.Length);
        uint address = Start + ((uint)number * Page), value = (uint)random.Next();
        if (pages[number] is not { } page)
        {
            Assert.Throws<FaultException>(() => mmu.Load(address, 32));
            return;
        }

        Assert.Equal(page.Value[0], mmu.Load(address, 32));
        if (page.Rights == Rights.Read)
        {
            Assert.Throws<FaultException>(() => mmu.Store(address, 32, value));
        }
        else if (random.Next(3) == 0)
        {
            mmu.Store(address, 32, page.Value[0] = value);
        }
    }

    private AddressSpace Mapped(uint length, bool shared = false)
    {
        var space = new AddressSpace(_memory);
        space.Map(new Region(Start, length, ReadWrite, "test", shared));
        return space;
    }

    private sealed record ModelPage(Rights Rights, bool Shared, uint[] Value)
    {
        public ModelPage Forked() => Shared ? this : this with { Value = [Value[0]] };
    }
}
