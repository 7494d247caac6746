// Compound assignments to elements and to fields of struct elements, in tight loops.
using System;

struct Body
{
    public double X, Y, Z, Vx, Vy, Vz, Mass;
}

static class Program
{
    static void Advance(Body[] bodies)
    {
        for (int i = 0; i < bodies.Length; i++)
        {
            for (int j = i + 1; j < bodies.Length; j++)
            {
                double dx = bodies[i].X - bodies[j].X, dy = bodies[i].Y - bodies[j].Y, dz = bodies[i].Z - bodies[j].Z;
                double squared = dx * dx + dy * dy + dz * dz + 0.1, pull = 0.001 / (squared * Math.Sqrt(squared));
                bodies[i].Vx -= dx * bodies[j].Mass * pull;
                bodies[i].Vy -= dy * bodies[j].Mass * pull;
                bodies[i].Vz -= dz * bodies[j].Mass * pull;
                bodies[j].Vx += dx * bodies[i].Mass * pull;
                bodies[j].Vy += dy * bodies[i].Mass * pull;
                bodies[j].Vz += dz * bodies[i].Mass * pull;
            }
            bodies[i].X += bodies[i].Vx * 0.001;
            bodies[i].Y += bodies[i].Vy * 0.001;
            bodies[i].Z += bodies[i].Vz * 0.001;
        }
    }

    static void Main()
    {
        var bodies = new Body[5];
        for (int i = 0; i < bodies.Length; i++) bodies[i] = new Body { X = i, Y = i * i, Z = -i, Mass = 1 + i };
        for (int step = 0; step < 3_000_000; step++) Advance(bodies);

        var counts = new int[256];
        uint seed = 1;
        for (int i = 0; i < 100_000_000; i++)
        {
            seed = seed * 1664525 + 1013904223;
            counts[seed >> 24]++;
        }

        var grid = new int[300, 300];
        for (int round = 0; round < 500; round++)
            for (int i = 1; i < 300; i++)
                for (int j = 1; j < 300; j++)
                    grid[i, j] += grid[i - 1, j] ^ j;
        Console.WriteLine($"{bodies[0].X:F3} {counts[7]} {grid[299, 299]}");
    }
}
