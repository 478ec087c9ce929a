using Archive.Econometrics.Factors;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests.Factors;

public class PrincipalComponentsTests
{
    [Theory]
    [InlineData("pca")]
    [InlineData("pca_wide")]
    public void Components_and_criteria_match_R(string name)
    {
        var reference = Reference.Load(name);
        var panel = reference.ColumnsExcept("date");

        var components = PrincipalComponents.Of(panel, 10);

        reference.Close(reference.Vector("eigenvalues")[..10], components.Eigenvalues);
        reference.Check("loadings", components.Loadings.Slice(.., ..4));
        reference.Check("scores", components.Scores.Slice(.., ..4));
        reference.Check("scores/7", components.Project(panel.Row(7))[..4]);
        foreach (var (criterion, key) in new[] { (BaiNg.Icp1, "icp1"), (BaiNg.Icp2, "icp2"), (BaiNg.Icp3, "icp3") })
        {
            reference.Check(key, components.Criteria(criterion));
            Assert.Equal(reference.Integer($"selected/{key}"), components.Select(criterion));
        }
    }

    [Fact]
    public void A_copied_and_a_constant_column_add_no_component()
    {
        var panel = Matrix.FromColumns([1, 2, 4, 8], [2, 4, 8, 16], [0.1, 0.1, 0.1, 0.1]);

        var components = PrincipalComponents.Of(panel, 3);

        Assert.Equal(2, Assert.Single(components.Eigenvalues), 1e-12);
        Assert.Equal(0, components.Loadings[2, 0], 1e-15);
    }
}
