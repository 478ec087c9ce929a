using System.Security.Cryptography;

namespace Archive.Core.Tests;

public class MerkleTests
{
    private const int Largest = 40;

    private static readonly byte[][] Leaves = [.. Enumerable.Range(0, Largest).Select(BitConverter.GetBytes)];
    private static readonly MerkleTree Tree = TreeOf(Leaves);
    private static readonly Digest Stranger = Digest.Of("another"u8);

    [Fact] // The test data of Certificate Transparency's reference implementation of RFC 6962.
    public void Roots_and_proofs_are_those_of_the_reference_vectors()
    {
        var tree = TreeOf(
            new[]
            {
                "",
                "00",
                "10",
                "2021",
                "3031",
                "40414243",
                "5051525354555657",
                "606162636465666768696a6b6c6d6e6f",
            }.Select(Convert.FromHexString)
        );
        Assert.Equal(
            [
                "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855",
                "6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d",
                "fac54203e7cc696cf0dfcb42c92a1d9dbaf70ad9e621f4bd8d98662f00e3c125",
                "aeb6bcfe274b70a14fb067a5e5578264db0fa9b51af5e0ba159158f329e06e77",
                "d37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7",
                "4e3bbb1f7b478dcfe71fb631631519a3bca12c9aefca1612bfce4c13a86264d4",
                "76e67dadbcdf1e10e1b74ddc608abd2f98dfb16fbce75277b5232a127f2087ef",
                "ddb89be403809e325750d3d263cd78929c2942b7942a34b77e122c9594a74c8c",
                "5dc9da79a70659a9ad559cb701ded9a2ab9d823aad2f4960cfe370eff4604328",
            ],
            Enumerable.Range(0, 9).Select(size => tree.Root(size).ToString())
        );
        Assert.Equal(
            [
                "bc1a0643b12e4d2d7c77918f44e0f4f79a838b6cf9ec5b5c283e1f4d88599e6b",
                "ca854ea128ed050b41b35ffc1b87b8eb2bde461e9e3b5596ece6b9d5975a0ae0",
                "d37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7",
            ],
            tree.Inclusion(5, 8).Select(hash => hash.ToString())
        );
        Assert.Equal(
            [
                "0298d122906dcfc10892cb53a73992fc5b9f493ea4c9badb27b791b4127a7fe7",
                "07506a85fd9dd2f120eb694f86011e5bb4662e5c415a62917033d4a9624487e7",
                "fac54203e7cc696cf0dfcb42c92a1d9dbaf70ad9e621f4bd8d98662f00e3c125",
                "6b47aaf29ee3c2af9af889bc1fb9254dabd31177f16232dd6aab035ca39bf6e4",
            ],
            tree.Consistency(3, 8).Select(hash => hash.ToString())
        );
    }

    [Fact]
    public void Every_root_and_proof_is_what_the_definition_gives_and_holds()
    {
        for (var size = 1; size <= Largest; size++)
        {
            var leaves = Leaves[..size];
            var root = SlowRoot(Leaves[..size]);
            Assert.Equal(root, Tree.Root(size));
            for (var index = 0; index < size; index++)
            {
                Assert.Equal(SlowPath(index, leaves), Tree.Inclusion(index, size));
                Assert.Equal(SlowProof(index + 1, leaves, true), Tree.Consistency(index + 1, size));
                Assert.True(Merkle.Includes(size, root, index, Tree.Leaf(index), Tree.Inclusion(index, size)));
                Assert.True(
                    Merkle.Extends(size, root, index + 1, Tree.Root(index + 1), Tree.Consistency(index + 1, size))
                );
            }
            Assert.True(Merkle.Extends(size, root, 0, Merkle.EmptyRoot, Tree.Consistency(0, size)));
        }
    }

    [Fact]
    public void A_damaged_proof_never_holds()
    {
        for (var size = 1; size <= 17; size++)
        {
            for (var index = 0; index < size; index++)
            {
                var root = Tree.Root(size);
                var leaf = Tree.Leaf(index);
                var path = Tree.Inclusion(index, size);
                var oldRoot = Tree.Root(index + 1);
                var proof = Tree.Consistency(index + 1, size);
                Assert.DoesNotContain(Damaged(path), other => Merkle.Includes(size, root, index, leaf, other));
                Assert.DoesNotContain(Damaged(proof), other => Merkle.Extends(size, root, index + 1, oldRoot, other));
                Assert.DoesNotContain([-1, index + 1, index ^ 1, size, long.MaxValue], other =>
                    Merkle.Includes(size, root, other, leaf, path)
                );
                Assert.DoesNotContain([-1, 0, index, index + 2, long.MaxValue], other =>
                    Merkle.Extends(size, root, other, oldRoot, proof)
                );
                Assert.DoesNotContain([-1, 0, 2 * size, long.MaxValue], other =>
                    Merkle.Includes(other, root, index, leaf, path)
                    || Merkle.Extends(other, root, index + 1, oldRoot, proof)
                );
                Assert.False(
                    Merkle.Includes(size, root, index, Stranger, path)
                        || Merkle.Includes(size, Stranger, index, leaf, path)
                );
                Assert.False(
                    Merkle.Extends(size, root, index + 1, Stranger, proof)
                        || Merkle.Extends(size, Stranger, index + 1, oldRoot, proof)
                );
            }
        }
    }

    [Fact]
    public void Any_run_of_leaves_can_stand_as_its_subtrees()
    {
        for (var from = 0; from < Largest; from++)
        {
            var run = new CompactRange(from);
            for (var to = from; to < Largest; to++)
            {
                run.Add(new(0, Tree.Leaf(to)));
                var whole = new CompactRange();
                for (var index = 0; index < from; index++)
                    whole.Add(new(0, Tree.Leaf(index)));

                foreach (var subtree in run.Subtrees)
                    whole.Add(subtree);

                Assert.Equal(Tree.Root(to + 1), whole.Root);
                Assert.InRange(run.Subtrees.Count, 1, 8);
            }
        }
        Assert.Throws<InvalidDataException>(() => new CompactRange(6).Add(new(2, Stranger)));
    }

    private static IEnumerable<Digest[]> Damaged(Digest[] proof)
    {
        for (var at = 0; at <= proof.Length; at++)
            yield return [.. proof[..at], Stranger, .. proof[at..]];
        for (var at = 0; at < proof.Length; at++)
        {
            yield return [.. proof[..at], .. proof[(at + 1)..]];
            yield return [.. proof[..at], Stranger, .. proof[(at + 1)..]];
            if (at > 0)
                yield return [.. proof[..(at - 1)], proof[at], proof[at - 1], .. proof[(at + 1)..]];
        }
    }

    private static MerkleTree TreeOf(IEnumerable<byte[]> leaves)
    {
        var tree = new MerkleTree();
        foreach (var leaf in leaves)
            tree.Add(Entry.HashOf(leaf));
        return tree;
    }

    // MTH, PATH and SUBPROOF as RFC 6962 defines them, with nothing kept.
    private static int Half(int count) =>
        Enumerable.Range(0, 30).Select(power => 1 << power).Last(half => half < count);

    private static Digest SlowRoot(byte[][] leaves)
    {
        if (leaves.Length == 1)
            return Digest.FromBytes(SHA256.HashData([0, .. leaves[0]]));

        var k = Half(leaves.Length);
        var left = SlowRoot(leaves[..k]).ToBytes();
        var right = SlowRoot(leaves[k..]).ToBytes();
        return Digest.FromBytes(SHA256.HashData([1, .. left, .. right]));
    }

    private static Digest[] SlowPath(int m, byte[][] leaves)
    {
        if (leaves.Length == 1)
            return [];

        var k = Half(leaves.Length);
        if (m < k)
            return [.. SlowPath(m, leaves[..k]), SlowRoot(leaves[k..])];

        return [.. SlowPath(m - k, leaves[k..]), SlowRoot(leaves[..k])];
    }

    private static Digest[] SlowProof(int m, byte[][] leaves, bool isOldRoot)
    {
        if (m == leaves.Length)
            return isOldRoot ? [] : [SlowRoot(leaves)];

        var k = Half(leaves.Length);
        if (m <= k)
            return [.. SlowProof(m, leaves[..k], isOldRoot), SlowRoot(leaves[k..])];

        return [.. SlowProof(m - k, leaves[k..], false), SlowRoot(leaves[..k])];
    }
}
