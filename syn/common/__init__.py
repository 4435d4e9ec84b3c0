"""What every flow needs: flags, designs, tools and tables."""
